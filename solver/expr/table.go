package expr

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/expr/internal/syntax"
)

// A table holds the data that a formula uses.
type table struct {
	data     [][]float64
	sources  map[string]int32 // their places in data
	rows     int              // 0 until it is known
	rowsFrom string           // the name that gave it, if Spec.Rows did not
}

// useData checks a column, or a matrix of the given width, and returns its place.
func (t *table) useData(name syntax.Node, values []float64, width int) (int32, *syntax.Error) {
	rows := len(values) / width
	switch {
	case len(values) == 0:
		return 0, syntax.Errorf(name.At, "%.40q has no rows", name.Text)
	case len(values)%width != 0:
		return 0, syntax.Errorf(name.At, "%.40q has %d elements, which do not make rows of %d", name.Text, len(values), width)
	case t.rows == 0:
		t.rows, t.rowsFrom = rows, name.Text
	case rows != t.rows && t.rowsFrom == "":
		return 0, syntax.Errorf(name.At, "%.40q has %d rows, but Rows is %d", name.Text, rows, t.rows)
	case rows != t.rows:
		return 0, syntax.Errorf(name.At, "%.40q has %d rows, but %.40q has %d", name.Text, rows, t.rowsFrom, t.rows)
	}
	if source, seen := t.sources[name.Text]; seen {
		return source, nil
	}
	if math.IsNaN(vec.Active.AbsSum(values)) {
		return 0, syntax.Errorf(name.At, "%.40q is NaN in row %d", name.Text, slices.IndexFunc(values, math.IsNaN)/width)
	}
	source := int32(len(t.data))
	t.data, t.sources[name.Text] = append(t.data, values), source
	return source, nil
}

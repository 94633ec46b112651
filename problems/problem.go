package problems

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Problem is an objective function with its standard start. Get one from
// [ByName] or [All]; the zero Problem has no valid size.
type Problem struct {
	// Name is the problem's lower-case name, such as "rosex".
	Name string
	// Source names the collection that the definition follows.
	Source string
	// Aliases are the other names that ByName accepts.
	Aliases []string

	def *definition
}

// objective fills g with the gradient and returns f(x). It may assume that g
// and x have the same, valid length.
type objective = func(g, x []float64) float64

// definition is one row of the catalogue.
type definition struct {
	name    string
	eval    objective
	sizes   sizes
	start   start
	minimum minimum
	source  string
	aliases []string
}

var catalogue = func() []definition {
	rows := slices.Concat(cutest, dixmaanFamily, andrei, mgh, jamilYang)
	slices.SortFunc(rows, func(a, b definition) int { return strings.Compare(a.name, b.name) })
	return rows
}()

// All returns every problem, sorted by name.
func All() []Problem {
	all := make([]Problem, len(catalogue))
	for i := range catalogue {
		all[i] = catalogue[i].problem()
	}
	return all
}

// ByName returns the problem with the given name or alias, in any letter case.
// The error lists the valid names.
func ByName(name string) (Problem, error) {
	if def := lookup(name); def != nil {
		return def.problem(), nil
	}
	names := make([]string, len(catalogue))
	for i := range catalogue {
		names[i] = catalogue[i].name
	}
	return Problem{}, fmt.Errorf("problems: unknown problem %q; valid names: %s", name, strings.Join(names, ", "))
}

// lookup returns nil for an unknown name.
func lookup(name string) *definition {
	matches := func(s string) bool { return strings.EqualFold(s, name) }
	for i := range catalogue {
		if def := &catalogue[i]; matches(def.name) || slices.ContainsFunc(def.aliases, matches) {
			return def
		}
	}
	return nil
}

func (d *definition) problem() Problem {
	return Problem{Name: d.name, Source: d.source, Aliases: slices.Clone(d.aliases), def: d}
}

func (d *definition) checkedEval(grad, x []float64) float64 {
	if d == nil || len(grad) != len(x) || !d.sizes.allow(len(x)) {
		return math.NaN()
	}
	return d.eval(grad, x)
}

// Start returns a new copy of the standard starting point in n variables. The
// error says which n are valid.
func (p Problem) Start(n int) ([]float64, error) {
	switch {
	case p.def == nil:
		return nil, errors.New("problems: the Problem did not come from ByName or All")
	case !p.def.sizes.allow(n):
		return nil, fmt.Errorf("problems: %s needs %s, got n = %d", p.def.name, p.def.sizes, n)
	case n > maxStartSize:
		return nil, fmt.Errorf("problems: %s needs %s, up to %d, got n = %d", p.def.name, p.def.sizes, maxStartSize, n)
	}
	return p.def.start.point(n), nil
}

// Eval returns f(x) and overwrites grad, which must not overlap x, with the
// gradient. It takes O(n) time. If the lengths differ or are not a valid size,
// it returns NaN and leaves grad alone.
func (p Problem) Eval(grad, x []float64) float64 {
	return p.def.checkedEval(grad, x)
}

// Minimum returns the global minimum value in n variables, or NaN and false if
// it is not known or n is not valid. A value without a closed form is good to
// at least seven digits. A solver may stop at a higher local minimum.
func (p Problem) Minimum(n int) (f float64, known bool) {
	if p.def == nil || !p.def.sizes.allow(n) {
		return math.NaN(), false
	}
	f = p.def.minimum(float64(n))
	return f, !math.IsNaN(f)
}

// Sizes describes the valid n for a reader: "n = 2", "n >= 3" or
// "n = 4, 8, 12, ...".
func (p Problem) Sizes() string {
	if p.def == nil {
		return "none"
	}
	return p.def.sizes.String()
}

// DefaultSize returns a valid n for callers with no preference: the only one
// if the size is fixed, 120 for lin and pen2, and otherwise 1200.
func (p Problem) DefaultSize() int {
	if p.def == nil {
		return 0
	}
	return p.def.sizes.usual
}

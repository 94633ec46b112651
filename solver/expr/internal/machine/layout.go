package machine

import (
	"slices"

	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// The rows of a stripe, and the number of chunks.
const (
	minStripe     = 32 // also divides every stripe, so that only the last has a tail
	maxStripe     = 512
	literalStripe = 128 // keeps the many temporaries of a literal program within those of the fast one
	maxChunks     = 64
)

// minWork is the rows times passes of a chunk that takes about as long as waking a thread.
const minWork = 1 << 15

// Amounts of memory, in float64s.
const (
	firstCache = 28 << 10 / 8 // for a stripe of each register, of the Jacobian, and of each matrix, which the gradient reads again
	sharedRoom = 4 << 20 / 8  // for the chunks' copies of the shared variables
)

// A layout says how a program's rows are cut.
type layout struct {
	stripe, chunkRows, chunkCount int

	// phases is 2 if neighbouring chunks add to the same elements of the gradient, as they do for
	// u[i] and u[i+1]. The even chunks then run before the odd ones.
	phases int

	// Any row may add to the gradient of the shared variables, which are read by dot or by a
	// column of indices. Each chunk has its own copy of their gradient.
	sharedFrom, sharedTo int

	indexed bool // the rows read x itself, by an index or by dot
	sparse  bool // the steps leave entries of the Jacobian unset
}

func newLayout(p *schedule.Program, rows, variables int) layout {
	l := layout{phases: 1, sharedFrom: variables}
	l.indexed = slices.ContainsFunc(p.Views, func(v schedule.View) bool { return v.Of == schedule.X || v.Of == schedule.Grad })
	var matrixColumns, setColumns int
	for i := range p.Steps {
		switch s := &p.Steps[i]; s.Kernel {
		case schedule.Gather:
			l.indexed = true
		case schedule.MulVec:
			l.indexed = true
			matrixColumns += s.Len
		case schedule.SetColumns:
			setColumns += s.Len
		case schedule.Scatter, schedule.MulTransVec:
			l.sharedFrom, l.sharedTo = min(l.sharedFrom, s.At), max(l.sharedTo, s.At+s.Len)
		}
	}
	l.sharedFrom, l.sparse = min(l.sharedFrom, l.sharedTo), setColumns < variables

	stripe := min(maxStripe, firstCache/max(1, len(p.Views)+p.Temporaries+matrixColumns+setColumns))
	if p.Literal {
		stripe = min(stripe, literalStripe)
	}
	l.stripe = min(max(minStripe, stripe/minStripe*minStripe), roundUp(min(rows, maxStripe), minStripe))

	// A chunk has more rows than it has shared variables to clear and to merge.
	shared, reach := l.sharedTo-l.sharedFrom, reach(p.Views, rows)
	chunks := min(maxChunks, max(4, sharedRoom/max(1, shared)))
	l.chunkRows = max(minWork/(1+len(p.Steps)+matrixColumns/2), (rows-1)/chunks+1, reach, 2*max(0, shared-matrixColumns))
	l.chunkRows = roundUp(min(l.chunkRows, rows), l.stripe)
	l.chunkCount = (rows-1)/l.chunkRows + 1
	if reach > 0 && l.chunkCount > 1 {
		l.phases = 2
	}
	return l
}

// reach returns the greatest distance between two rows that add to the same element of the gradient.
func reach(views []schedule.View, rows int) (distance int) {
	var starts []int
	for _, v := range views {
		if v.Of == schedule.Grad {
			starts = append(starts, v.At)
		}
	}
	slices.Sort(starts)
	first := 0
	for _, start := range starts {
		for start-starts[first] >= rows {
			first++
		}
		distance = max(distance, start-starts[first])
	}
	return distance
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }

// sharedSpan returns the part of a gradient that belongs to the shared variables.
func (l *layout) sharedSpan(grad []float64) []float64 {
	if grad == nil {
		return nil
	}
	return grad[l.sharedFrom:l.sharedTo]
}

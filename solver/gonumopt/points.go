package gonumopt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/kernels"
)

// A point is one evaluation, kept apart from the solver's buffers, whose
// gradients are scaled and blended in place.
type point struct {
	optimize.Location
	norm     float64 // ‖Gradient‖∞, once measured
	reported bool    // in a major iteration
}

// measure takes the norm from Measure, whose maximum keeps a NaN.
func (p *point) measure() { p.norm = kernels.Measure(p.Gradient, p.Gradient, p.Gradient).GMax }

// points alternates two buffers, so that keeping the best point costs no copy.
type points struct {
	buffers    [2]point
	last, best *point
	shown      *point // in the latest major iteration; nil once overwritten
}

// unset is a NaN that no arithmetic produces. It exposes a Grad that skips elements.
var unset = math.Float64frombits(0x7ff8_0000_0bad_0bad)

func isUnset(v float64) bool { return math.Float64bits(math.Abs(v)) == math.Float64bits(unset) }

func (p *points) begin(start *optimize.Location, known optimize.Operation) {
	for i := range p.buffers {
		p.buffers[i].X = slices.Clone(start.X)
		p.buffers[i].Gradient = slices.Repeat([]float64{unset}, len(start.X))
	}
	p.last, p.best = &p.buffers[0], &p.buffers[0]
	p.last.F = start.F
	if known&optimize.GradEvaluation != 0 {
		copy(p.last.Gradient, start.Gradient)
	}
}

// next returns the buffer in which to evaluate x.
func (p *points) next(x []float64) *point {
	if p.last = &p.buffers[0]; p.last == p.best {
		p.last = &p.buffers[1]
	}
	if p.shown == p.last {
		p.shown = nil
	}
	copy(p.last.X, x)
	p.last.F, p.last.reported = math.NaN(), false
	return p.last
}

// rank makes the last point the best if it is lower, or as low and flatter. Its
// gradient must be finite, unless f is −Inf, which gonum takes for an answer.
func (p *points) rank() {
	last, best := p.last, p.best
	if !(last.F <= best.F) {
		return
	}
	last.measure()
	if last.norm < best.norm || last.F < best.F && last.norm < math.Inf(1) || math.IsInf(last.F, -1) {
		p.best = last
	}
}

package gonumopt

import (
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/kernels"
	"github.com/hybridcg/hybridcg/solver/internal/box"
)

// A point is one evaluation, kept apart from the solver's buffers, whose
// gradients are scaled and blended in place.
type point struct {
	optimize.Location
	bounds    box.Box
	projected optimize.Location // with the projected gradient, once measured; empty without bounds
	norm      float64           // ‖g‖∞ of the outcome, once measured; NaN before
	reported  bool              // in a major iteration
}

// measure returns the norm, which it computes once.
func (p *point) measure() float64 {
	if !math.IsNaN(p.norm) {
		return p.norm
	}
	g := p.Gradient
	if p.projected.Gradient != nil {
		g = p.projected.Gradient
		for i, slope := range p.Gradient {
			g[i] = p.bounds.Project(i, p.X[i], slope)
		}
	}
	p.norm = normInf(g)
	return p.norm
}

// normInf is NaN if any element is.
func normInf(g []float64) float64 {
	if len(g) > 16 { // a kernel pays for its call
		return kernels.Measure(g, g, g).GMax
	}
	var largest uint64 // magnitudes are in the order of their bits, with NaN last
	for _, v := range g {
		largest = max(largest, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(largest >> 1)
}

// outcome is the point as a major iteration shows it. With bounds its gradient is the
// projected one, because the driver takes the norm of that for its GradientThreshold.
func (p *point) outcome() *optimize.Location {
	if p.projected.Gradient == nil {
		return &p.Location
	}
	p.measure()
	p.projected.X, p.projected.F = p.X, p.F
	return &p.projected
}

// followsFrom reports whether p's value could be a true one, given the slopes at both ends of the
// step from q. A failed call tends to return 0 or a value far out, so f must not fall by ten times
// what either slope predicts, and a 0 must be what the trapezoid rule gives.
func (p *point) followsFrom(q *point) bool {
	var first, last float64
	for i, v := range p.X {
		step := v - q.X[i]
		first, last = first+q.Gradient[i]*step, last+p.Gradient[i]*step
	}
	if p.F == 0 {
		return math.Abs(q.F+(first+last)/2) <= 1e-9*math.Abs(q.F)
	}
	return math.IsInf(p.F, -1) || ties(q.F, p.F+10*max(math.Abs(first), math.Abs(last)))
}

// points alternates two buffers, so that keeping the best point costs no copy.
type points struct {
	buffers    [2]point
	last, best *point
	shown      *point // in the latest major iteration; nil once overwritten

	floor            float64 // the least F of any point with a finite gradient
	lowest, flattest float64 // the least F and the least norm of any major iteration
}

// pointVectors is the number of vectors that begin needs.
func pointVectors(bounds box.Box) int {
	if bounds.Lower == nil && bounds.Upper == nil {
		return 4
	}
	return 6
}

func (p *points) begin(vectors [][]float64, bounds box.Box) {
	for i := range p.buffers {
		b := &p.buffers[i]
		if b.X, b.Gradient, b.bounds = vectors[2*i], vectors[2*i+1], bounds; len(vectors) > 4 {
			b.projected.Gradient = vectors[4+i]
		}
	}
	p.floor, p.lowest, p.flattest = math.Inf(1), math.Inf(1), math.Inf(1)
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
	p.last.F, p.last.norm, p.last.reported = math.NaN(), math.NaN(), false
	return p.last
}

// rank makes the last point the best if it is the flatter of two that tie for the lowest, or lower
// beyond a tie. Its gradient must be finite, unless f is −Inf, which gonum takes for an answer.
func (p *points) rank() {
	last, best := p.last, p.best
	if math.IsInf(last.F, -1) {
		p.best = last
	}
	if p.floor = min(p.floor, best.F); !ties(last.F, p.floor) || !(last.measure() < math.Inf(1)) {
		return
	}
	if p.floor = min(p.floor, last.F); last.norm < best.measure() || !ties(best.F, p.floor) {
		p.best = last
	}
}

// rounding is the relative error of an f that sums many terms.
const rounding = 1e-13

// ties reports whether f is no higher than floor, but for rounding.
func ties(f, floor float64) bool { return f <= floor+rounding*math.Abs(floor) }

// presentable reports whether q may be a major iteration, where a limit can make it the answer.
// It must be the lowest yet. Once f is down to its rounding no point is, and the driver
// must still test the gradient, so the flattest yet will do.
func (p *points) presentable(q *point) bool {
	return q.F <= p.lowest && q.measure() < math.Inf(1) || ties(q.F, p.lowest) && q.measure() < p.flattest
}

func (p *points) show(q *point) {
	p.shown, q.reported = q, true
	p.lowest, p.flattest = min(p.lowest, q.F), min(p.flattest, q.measure())
}

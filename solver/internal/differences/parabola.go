package differences

import (
	"math"
	"math/bits"

	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// An axis is the line through x along variable i.
type axis struct {
	f             func([]float64) float64
	x             []float64
	box           box.Box
	i             int
	origin, value float64 // x[i], and f there
}

// A parabola passes through f at x and at two probes. Change, bend and noise are in the units of f.
type parabola struct {
	step   float64
	slope  float64 // at x; NaN if no side of x is inside the domain
	change float64 // the most that f moved
	bend   float64 // |f″|·step²
	noise  float64 // the rounding error of f
	atEdge bool    // a probe left the domain
}

// blur is the rounding error of the slope.
func (p parabola) blur() float64 { return p.noise / p.step }

// shortfall is the factor by which the step must grow for f's slope or its bend to stand clear of the noise.
func (p parabola) shortfall() float64 {
	if p.change == 0 {
		return math.Inf(1)
	}
	return min(1e8*(p.noise/p.change), math.Sqrt(1e3*(p.noise/p.bend)))
}

// fit probes a step to either side, or one and two steps to the side that the box and the domain leave.
func (a *axis) fit(step float64) parabola {
	lower, upper := a.box.At(a.i)
	below, above := a.origin-lower, upper-a.origin
	if step > min(below, above) {
		step = min(step, max(below, above)/2)
	}
	if step > min(below, above) {
		step = math.Copysign(step, above-below)
		return a.through(step, a.probe(step), a.probe(2*step))
	}
	up, down := a.probe(step), a.probe(-step)
	atEdge := !scalar.Finite(up.rise) || !scalar.Finite(down.rise)
	switch {
	case !atEdge:
	case scalar.Finite(up.rise):
		down = a.probe(2 * step)
	case scalar.Finite(down.rise):
		up = a.probe(-2 * step)
	}
	p := a.through(step, up, down)
	p.atEdge = atEdge
	return p
}

// A probe is a move along the axis, as rounded, and what it adds to f.
type probe struct{ move, rise float64 }

func (a *axis) probe(move float64) probe {
	v := a.box.Clip(a.i, a.origin+move)
	switch {
	case v == a.origin:
		return probe{}
	case !scalar.Finite(v):
		return probe{move, math.NaN()}
	}
	a.x[a.i] = v
	defer func() { a.x[a.i] = a.origin }()
	return probe{v - a.origin, a.f(a.x) - a.value}
}

// through fits the parabola by divided differences, or a line if there is room for only one probe.
func (a *axis) through(step float64, s, t probe) parabola {
	p := parabola{step: math.Abs(step), change: max(math.Abs(s.rise), math.Abs(t.rise))}
	switch {
	case !scalar.Finite(p.change):
		p.slope, p.change, p.atEdge = math.NaN(), math.NaN(), true
		return p
	case s.move == 0 && t.move == 0:
	case s.move == t.move || t.move == 0:
		p.slope = s.rise / s.move
	case s.move == 0:
		p.slope = t.rise / t.move
	default:
		chord := s.rise / s.move
		turn := t.rise/t.move - chord
		p.slope = chord - turn*(s.move/(t.move-s.move))
		p.bend = 2 * math.Abs(turn*(p.step/(t.move-s.move))) * p.step
	}
	// An f that ends in a cancellation, or in float32, is coarser than its size suggests.
	p.noise = epsilon * (math.Abs(a.value) + p.change)
	if p.change > 0 {
		p.noise = max(p.noise, min(lastBit(s.rise), lastBit(t.rise)))
	}
	return p
}

// lastBit returns the greatest power of two that divides v.
func lastBit(v float64) float64 {
	if v == 0 {
		return math.Inf(1)
	}
	fraction, exponent := math.Frexp(math.Abs(v))
	return math.Ldexp(1, exponent-53+bits.TrailingZeros64(uint64(fraction*0x1p53)))
}

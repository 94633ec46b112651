package check

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A difference compares f with its gradient over one step to either side of x.
// Miss, bend, blur, scatter and doubt are slopes along the direction.
type difference struct {
	step      float64
	miss      float64 // the slope of f's chord, less the gradient's slope at x; NaN outside the domain
	bend      float64 // the mean of the gradient's slopes at the chord's ends, less that at x
	blur      float64 // what rounding, and a chord that ends at x, can add to miss
	scatter   float64 // the same miss for the even part of f, where noise shows
	change    float64 // the most that f moved
	curvature float64
	central   bool    // both ends are inside the domain
	doubt     float64 // the whole uncertainty of miss, which only a ladder can tell
}

// confirms reports whether this step alone shows the gradient's slope to be right.
func (d difference) confirms(slope float64) bool {
	return math.Abs(d.miss)+d.blur < relativeTolerance*math.Abs(slope)
}

// curvesAlike reports whether f and the gradient agree on the curvature, to a relative tolerance.
func (d difference) curvesAlike(tolerance float64) bool {
	return d.scatter < tolerance*d.step*d.curvature
}

// sharpens reports whether d has less doubt than a shorter step, which does not refute it.
func (d difference) sharpens(shorter difference) bool {
	refuted := math.Abs(d.miss-shorter.miss) > 100*shorter.doubt
	return d.doubt < shorter.doubt && !refuted
}

// simpson takes out the O(step²) part of the miss, by Simpson's rule on the
// gradient. That allows long steps, which lift one component above f's noise.
func (d difference) simpson() difference {
	d.miss, d.bend, d.scatter = d.miss-d.bend/3, 0, 0
	return d
}

// difference steps the variables free[lo:hi] both ways along the direction, or one way at a bound or the domain's edge.
func (c *Checker) difference(lo, hi int, step float64) difference {
	up, down := c.side(lo, hi, step), c.side(lo, hi, -step)
	if !up.inside() {
		up, down, step = down, up, -step
	}
	d := difference{step: math.Abs(step), miss: math.NaN(), change: math.Abs(up.rise)}
	switch {
	case down.inside():
		d.miss = (up.surplus - down.surplus) / (2 * step)
		d.bend = (up.turn - down.turn) / (2 * step)
		d.scatter = math.Abs(up.surplus+down.surplus-(up.turn+down.turn)/2) / d.step
		d.curvature = math.Abs(up.turn+down.turn) / (2 * step) / step
		d.change, d.central = max(d.change, math.Abs(down.rise)), true
	case up.inside() && hi-lo > 1:
		d.miss = (up.surplus - up.turn/2) / step // the trapezoid rule
	case up.inside():
		d.miss, d.blur = up.surplus/step, math.Abs(up.turn)/d.step
	}
	d.blur += epsilon * (math.Abs(c.Value) + d.change) / d.step
	return d
}

// A chordEnd describes the point x + s, with gradient g⁺.
type chordEnd struct {
	rise    float64 // f(x + s) − f(x)
	surplus float64 // rise − gᵀs
	turn    float64 // (g⁺ − g)ᵀs
}

func (e chordEnd) inside() bool { return scalar.Finite(e.surplus) && scalar.Finite(e.turn) }

func (c *Checker) side(lo, hi int, step float64) chordEnd {
	copy(c.xNear, c.x)
	for _, i := range c.free[lo:hi] {
		if c.xNear[i] += step * c.direction[i]; !scalar.Finite(c.xNear[i]) || c.box.Clip(i, c.xNear[i]) != c.xNear[i] {
			return chordEnd{surplus: math.NaN()}
		}
	}
	end := chordEnd{rise: c.evaluate() - c.Value}
	var linear float64
	for _, i := range c.free[lo:hi] {
		s := c.xNear[i] - c.x[i] // as rounded
		linear += c.Gradient[i] * s
		end.turn += (c.near[i] - c.Gradient[i]) * s
	}
	end.surplus = end.rise - linear
	return end
}

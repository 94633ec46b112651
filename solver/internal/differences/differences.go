// Package differences estimates a gradient from values of f, with a step for each variable that
// it finds anew at each point. It keeps nothing between calls.
package differences

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	epsilon = 0x1p-52
	// relativeStep is ∛ε, which balances rounding and truncation if f varies over the variable's size.
	relativeStep = 6.0554544523933395e-6

	maxTries    = 10  // longer steps, and again shorter ones
	maxGrowth   = 1e3 // of the step in one try
	shrinkRatio = 97  // not a power of two, so that rounding errors do not repeat
	reach       = 1e7 // the longest step, in units of max(|x|, 1)

	// blindReach takes its place until f has changed at all. A round number would make f look coarse.
	blindReach = 2 / math.Pi
)

// Gradient sets grad to the gradient of f at x, where f has the given value. It calls f only inside
// b, which must contain x. It moves one element of x at a time, and puts it back even if f panics.
// The slope of a fixed variable is 0, and it is NaN if f is not finite on either side.
func Gradient(grad, x []float64, value float64, f func([]float64) float64, b box.Box) {
	if !scalar.Finite(value) {
		clear(grad) // nobody reads it
		return
	}
	for i, v := range x {
		if grad[i] = 0; !b.Fixed(i) {
			a := axis{f: f, x: x, box: b, i: i, origin: v, value: value}
			grad[i] = a.slope()
		}
	}
}

// slope starts from a step in proportion to the variable. One too small to show in f
// says nothing about its units, so the step for a size of 1 is tried, and not trusted.
func (a *axis) slope() float64 {
	size := math.Abs(a.origin)
	var p parabola
	if size > 0x1p-900 {
		p = a.fit(relativeStep * size)
	}
	guessed := size < 1 && p.change == 0
	if guessed {
		p = a.fit(relativeStep)
	}
	// f may be singular at an edge, and a parabola seldom spans a large change.
	if p.atEdge || p.change > 1e-3*math.Abs(a.value) || guessed && p.change > 0 {
		p = a.shorten(p)
	}
	return a.lengthen(p).slope
}

// lengthen lifts the step out of f's rounding, while the longer step bears out the shorter.
func (a *axis) lengthen(p parabola) parabola {
	for range maxTries {
		longest := reach * max(math.Abs(a.origin), 1)
		if p.change == 0 { // f may not depend on the variable here, and overflow far away
			longest *= blindReach / reach
		}
		growth := p.shortfall()
		if !(growth > 1) || p.step >= longest {
			break
		}
		long := a.fit(min(p.step*min(4*growth, maxGrowth), longest))
		if !(long.step > p.step && math.Abs(long.slope-p.slope) <= 4*max(p.noise, long.noise)/p.step) {
			break
		}
		p = long
	}
	return p
}

// shorten cuts a step that may be too long for a parabola, until a shorter one agrees with it.
func (a *axis) shorten(p parabola) parabola {
	size := math.Abs(a.origin)
	for range maxTries {
		if p.step < shrinkRatio*4*epsilon*size {
			break
		}
		short := a.fit(p.step / shrinkRatio)
		gap := math.Abs(short.slope - p.slope)
		levelled := short.change > p.change/2 // both steps are beyond where f varies
		if !levelled && short.blur() >= max(p.blur(), gap/16) || short.change == 0 && scalar.Finite(gap) {
			break // the shorter step adds only rounding
		}
		// Near a minimum the slope is no yardstick, but a step far beyond the variable's size has no other.
		yardstick := math.Abs(short.slope)
		if p.step <= size {
			yardstick += shrinkRatio * short.bend / short.step
		}
		// Truncation falls with the square of the step, so a gap of 1e-4 leaves 1e-8.
		if p = short; gap <= 1e-4*yardstick && !levelled || !p.atEdge && p.change <= 1e-5*math.Abs(a.value) && p.change > 0 {
			break
		}
	}
	return p
}

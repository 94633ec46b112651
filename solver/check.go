package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// A GradientCheck describes the component of a gradient that fared worst in
// [CheckGradient]: the one whose Error is largest beside its Tolerance.
type GradientCheck struct {
	Index    int     // −1 if no component was examined
	Gradient float64 // what the objective put in grad[Index]
	Estimate float64 // the same derivative, from differences of f
	Error    float64 // |Gradient − Estimate|
	// Tolerance is the largest Error that would pass: a millionth of the
	// derivative, plus the uncertainty of Estimate. Where it is not small beside
	// Gradient, as at a minimum, passing says little.
	Tolerance float64

	Evaluations int
}

// CheckGradient compares f's gradient at x with finite differences of its value.
// It does not change x. The error wraps [ErrSuspectGradient] if a component is
// wrong or was not set, [ErrNonFiniteStart] if x, f or the gradient is not finite
// at x or f is not finite on either side of it, and [ErrInvalid] if f is nil or x
// is empty.
//
// Up to 200 variables it examines every component, typically in 2 to 30
// evaluations each. Beyond that it moves many variables at once, bisects towards
// the largest disagreement and examines the component that it finds, in about a
// hundred evaluations at a million variables. That can miss a fault whose effect
// on f is smaller than f's rounding error.
//
// It chooses its own steps, the same ones on every call, and f may return NaN or
// +Inf outside its domain. Check at an ordinary point: at a minimum, or where x is
// all zeros, many wrong formulas give the right value.
func CheckGradient(f Func, x []float64) (GradientCheck, error) {
	c := gradientChecker{f: f, x: x}
	worst, err := c.check()
	worst.Evaluations = c.evaluations
	return worst, err
}

const (
	checkAllUpTo   = 200  // variables
	checkTolerance = 1e-6 // relative to the derivative
	checkEpsilon   = 0x1p-52
)

type gradientChecker struct {
	f           Func
	x, g        []float64 // the point and its gradient
	value       float64
	direction   []float64
	xNear, near []float64 // a point beside x, and its gradient
	evaluations int
}

func (c *gradientChecker) check() (GradientCheck, error) {
	worst := unestimated(-1, math.NaN())
	if err := c.begin(); err != nil {
		return worst, err
	}
	if i := slices.IndexFunc(c.g, isUnwritten); i >= 0 {
		return unestimated(i, math.NaN()), skippedError(c.g)
	}
	if i := slices.IndexFunc(c.g, func(v float64) bool { return !finite(v) }); i >= 0 {
		return unestimated(i, c.g[i]), nonFinite("grad", c.g)
	}

	lo, hi := 0, len(c.x)
	if hi > checkAllUpTo {
		if lo = c.bisect(); lo < 0 {
			return worst, fmt.Errorf("%w (f is not finite on either side of x)", ErrNonFiniteStart)
		}
		hi = lo + 1
	}
	for i := lo; i < hi; i++ {
		next := c.component(i)
		if math.IsNaN(next.Estimate) {
			return next, fmt.Errorf("%w (f is not finite on either side of x[%d])", ErrNonFiniteStart, i)
		}
		if i == lo || excess(next.Error, next.Tolerance) > excess(worst.Error, worst.Tolerance) {
			worst = next
		}
	}
	if worst.Error > worst.Tolerance {
		return worst, wrongComponent{worst}
	}
	return worst, nil
}

// begin checks the arguments and evaluates f at x.
func (c *gradientChecker) begin() error {
	switch {
	case c.f == nil:
		return invalid("the objective is nil")
	case len(c.x) == 0:
		return invalid("x must not be empty")
	case slices.ContainsFunc(c.x, func(v float64) bool { return !finite(v) }):
		return nonFinite("x", c.x)
	}
	n := len(c.x)
	c.direction, c.xNear, c.near = make([]float64, n), slices.Clone(c.x), make([]float64, n)
	if c.value = c.evaluate(); !finite(c.value) {
		return fmt.Errorf("%w (f is %v there)", ErrNonFiniteStart, c.value)
	}
	c.g = slices.Clone(c.near)
	return nil
}

func (c *gradientChecker) evaluate() float64 {
	poison(c.near)
	c.evaluations++
	return c.f(c.near, c.xNear)
}

func unestimated(i int, gradient float64) GradientCheck {
	return GradientCheck{Index: i, Gradient: gradient, Estimate: math.NaN(), Error: math.NaN(), Tolerance: math.NaN()}
}

// excess is |miss| in units of allowance, and 0 for 0/0.
func excess(miss, allowance float64) float64 {
	return math.Abs(miss) / max(allowance, math.SmallestNonzeroFloat64)
}

// wrongComponent is ErrSuspectGradient without its advice to run CheckGradient.
type wrongComponent struct{ check GradientCheck }

func (w wrongComponent) Error() string {
	return fmt.Sprintf("solver: suspect gradient: grad[%d] is %.8g, but differences of f give %.8g ± %.1g",
		w.check.Index, w.check.Gradient, w.check.Estimate, w.check.Tolerance)
}

func (wrongComponent) Unwrap() error { return ErrSuspectGradient }

// component examines grad[i]. A small xᵢ may be in small units or just happen to
// be near 0, so it gets steps of both sizes.
func (c *gradientChecker) component(i int) GradientCheck {
	g, size := c.g[i], math.Abs(c.x[i])
	scales := []float64{max(size, 1)}
	if 0x1p-900 < size && size < 0.01 {
		scales = []float64{size, 1}
	}
	c.direction[i] = 1
	best := difference{miss: math.NaN(), doubt: math.Inf(1)}
	var ladders []ladder
	for _, scale := range scales {
		l := climb(scale, g, true, func(step float64) difference { return c.difference(i, i+1, step) })
		if k := slices.IndexFunc(l, func(d difference) bool { return d.confirms(g) }); k >= 0 {
			best = l[k]
			best.doubt = best.blur
			break
		}
		if d := l.best(); d.sharpens(best) || best.change == 0 && finite(d.doubt) {
			best = d
		}
		ladders = append(ladders, l)
	}

	if len(ladders) > 0 {
		long := ladders[len(ladders)-1]
		best = long.restore(best)
		if g == 0 && long.best().curvature == 0 {
			ladders = nil // over long enough steps, any bounded f sides with a gradient that is always 0
		}
	}
	// Rounding inside f acts like a shift of x by some ulps, and so of the gradient.
	tolerance := 3*best.doubt + 1e-13*size*best.curvature + checkTolerance*max(math.Abs(g), math.Abs(g+best.miss))
	for _, l := range ladders {
		if d, ok := l.dissent(best.miss); ok && math.Abs(best.miss) > tolerance {
			best, tolerance = d, math.Abs(best.miss)
		}
	}
	return GradientCheck{Index: i, Gradient: g, Estimate: g + best.miss, Error: math.Abs(best.miss), Tolerance: tolerance}
}

// bisect returns the component that adds most to the miss along a random
// direction, or −1 if there is no step at which f is finite.
func (c *gradientChecker) bisect() int {
	whole := func(step float64) difference { return c.difference(0, len(c.x), step).simpson() }
	c.aim(1)
	best := climb(1, 0, false, whole).best()
	if slices.ContainsFunc(c.x, func(v float64) bool { return v != 0 && math.Abs(v) < 0.01 }) {
		c.aim(0)
		relative := climb(1, 0, false, whole).best()
		if math.IsNaN(best.miss) || excess(relative.miss, relative.doubt) > excess(best.miss, best.doubt) {
			best = relative
		} else {
			c.aim(1)
		}
	}
	if math.IsNaN(best.miss) {
		return -1
	}

	lo, hi, miss := 0, len(c.x), best.miss
	for hi-lo > 1 {
		mid := lo + (hi-lo)/2
		left := c.difference(lo, mid, best.step).simpson().miss
		switch right := miss - left; { // a miss is linear in the direction
		case math.IsNaN(left):
			lo = mid
		case math.Abs(left) >= math.Abs(right):
			hi, miss = mid, left
		default:
			lo, miss = mid, right
		}
	}
	return lo
}

// aim sets the direction to random multiples of max(|xᵢ|, floor). Their sizes
// vary as well as their signs, so that two equal faults cannot cancel.
func (c *gradientChecker) aim(floor float64) {
	var mean float64
	for _, v := range c.x {
		mean += math.Abs(v) / float64(len(c.x))
	}
	random := rand.NewPCG(1, 2)
	for i, v := range c.x {
		bits := random.Uint64()
		weight := 0.5 + float64(bits>>11)*0x1p-54
		if v == 0 { // upwards, because many a domain ends at 0
			c.direction[i] = weight * max(floor, (1-floor)*mean)
		} else {
			c.direction[i] = weight * max(floor, math.Abs(v)) * (float64(bits&1)*2 - 1)
		}
	}
}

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
	return math.Abs(d.miss)+d.blur < checkTolerance*math.Abs(slope)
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

// difference steps x[lo:hi] both ways along the direction, or one way at the domain's edge.
func (c *gradientChecker) difference(lo, hi int, step float64) difference {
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
	d.blur += checkEpsilon * (math.Abs(c.value) + d.change) / d.step
	return d
}

// A chordEnd describes the point x + s, with gradient g⁺.
type chordEnd struct {
	rise    float64 // f(x + s) − f(x)
	surplus float64 // rise − gᵀs
	turn    float64 // (g⁺ − g)ᵀs
}

func (e chordEnd) inside() bool { return finite(e.surplus) && finite(e.turn) }

func (c *gradientChecker) side(lo, hi int, step float64) chordEnd {
	copy(c.xNear, c.x)
	for i := lo; i < hi; i++ {
		if c.xNear[i] += step * c.direction[i]; !finite(c.xNear[i]) {
			return chordEnd{surplus: math.NaN()}
		}
	}
	end := chordEnd{rise: c.evaluate() - c.value}
	var linear float64
	for i := lo; i < hi; i++ {
		s := c.xNear[i] - c.x[i] // as rounded
		linear += c.g[i] * s
		end.turn += (c.near[i] - c.g[i]) * s
	}
	end.surplus = end.rise - linear
	return end
}

// A ladder holds differences at ever shorter steps. Truncation spoils the long
// ones and noise the short ones; a wrong gradient misses by the same at all.
type ladder []difference

const (
	firstRung   = 1e-3 // of the variable's scale
	rungRatio   = 5.9  // not a power of two, so that rounding errors do not repeat
	maxRungs    = 16   // each way; downwards that ends at a few ulps
	rungsToVote = 2    // shorter steps that must bear a difference out
)

// climb builds a ladder around the most telling step for a gradient of the given
// slope. If it is to convict, it goes on until no shorter step could acquit.
func climb(scale, slope float64, convict bool, at func(step float64) difference) ladder {
	var l ladder
	for i, step := 0, scale*firstRung; i < maxRungs; i, step = i+1, step/rungRatio {
		d := at(step)
		if math.IsNaN(d.miss) {
			continue
		}
		if l = append(l, d); d.confirms(slope) {
			return l
		}
		best := l.best()
		couldAcquit := d.blur < math.Abs(best.miss) || d.blur < 10*math.Abs(d.bend)
		if d.blur >= best.doubt && (!convict || !couldAcquit) {
			break
		}
	}
	for i := 0; i < maxRungs && len(l) > 0; i++ {
		best, top := l.best(), l[0]
		// Steps beyond the variable's scale are only for a slope that f is too large to show.
		hidden := slope != 0 && top.blur > 1e-3*math.Abs(slope)
		if best.step < top.step && top.change > 0 || best.doubt < checkTolerance*math.Abs(slope) || top.step > scale/rungRatio && !hidden {
			break
		}
		d := at(top.step * rungRatio)
		if math.IsNaN(d.miss) {
			break
		}
		l = slices.Insert(l, 0, d)
	}
	return l
}

// best returns the difference with the least doubt that no shorter step refutes.
func (l ladder) best() difference {
	// Where f stands still it may only be too coarse to move, like ln(1 + 1e-20).
	grain := checkEpsilon
	for _, d := range l {
		if d.change > 0 {
			grain = d.change
		}
	}
	best := difference{miss: math.NaN(), doubt: math.Inf(1)}
	for k, d := range slices.Backward(l) {
		if d.doubt = l.doubt(k); d.change == 0 {
			d.doubt += grain / d.step
		}
		if d.sharpens(best) {
			best = d
		}
	}
	return best
}

// doubt bounds the error of rung k by how far the shorter steps stray from it.
func (l ladder) doubt(k int) float64 {
	if len(l)-1-k < rungsToVote {
		return math.Inf(1)
	}
	var noise, drift float64
	for j := k; j+1 < len(l); j++ {
		noise = max(noise, l[j].step/l[k].step*max(math.Abs(l[j].miss-l[j+1].miss), l[j].scatter))
		drift = max(drift, math.Abs(l[k].bend-l[j+1].bend))
	}
	return l[k].blur + noise + drift
}

// restore replaces a step at which f lacks the gradient's curvature by a longer
// one at which f has it. Rounding then took a term from f, as from cosh(1e-9) − 1.
func (l ladder) restore(best difference) difference {
	for k, d := range slices.Backward(l) {
		if d.step > best.step && d.curvesAlike(1e-4) && !best.curvesAlike(1e-2) && finite(l.doubt(k)) {
			d.doubt = l.doubt(k)
			return d
		}
	}
	return best
}

// dissent looks for two successive steps that side with the gradient against a miss.
func (l ladder) dissent(miss float64) (difference, bool) {
	agrees := func(d difference) bool {
		return d.central && d.change > 0 && math.Abs(d.miss)+d.blur < math.Abs(miss)/4
	}
	for k := 1; k < len(l); k++ {
		if agrees(l[k-1]) && agrees(l[k]) {
			return l[k], true
		}
	}
	return difference{}, false
}

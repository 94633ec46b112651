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

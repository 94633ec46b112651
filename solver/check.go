package solver

import (
	"fmt"
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/check"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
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
// wrong or was not set, or f takes grad and x in the wrong order;
// [ErrNonFiniteStart] if x, f or the gradient is not finite at x or f is not
// finite on either side of it; and [ErrInvalid] if f is nil or x is empty.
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
	return CheckGradientWithin(f, x, nil, nil)
}

// CheckGradientWithin is [CheckGradient] for a problem with bounds, either of which may be nil.
// f never sees a point outside them: the check is made at the point of the box that is nearest to x,
// goes one-sided at a bound, and passes over fixed variables. Bad bounds give [ErrInvalid].
func CheckGradientWithin(f Func, x, lower, upper []float64) (GradientCheck, error) {
	bounds := box.Box{Lower: lower, Upper: upper}
	worst, evaluations := check.Unestimated(-1, math.NaN()), 0
	err := checkArguments(f, x, bounds)
	if err == nil {
		c := check.At(f, x, bounds)
		worst, err = examine(c)
		evaluations = c.Evaluations
	}
	return GradientCheck{worst.Index, worst.Gradient, worst.Estimate, worst.Error, worst.Tolerance, evaluations}, err
}

func checkArguments(f Func, x []float64, bounds box.Box) error {
	switch {
	case f == nil:
		return invalid("the objective is nil")
	case len(x) == 0:
		return invalid("x must not be empty")
	case firstNonFinite(x) >= 0:
		return nonFinite("x", x)
	}
	if err := bounds.Validate(len(x)); err != nil {
		return invalid("%v", err)
	}
	return nil
}

func examine(c *check.Checker) (check.Component, error) {
	if c.Swapped() {
		return check.Unestimated(-1, math.NaN()), errSwapped
	}
	if !scalar.Finite(c.Value) {
		return check.Unestimated(-1, math.NaN()), nonFiniteStart(c.Value, nil)
	}
	if i := unset.Index(c.Gradient); i >= 0 {
		return check.Unestimated(i, math.NaN()), skippedError(c.Gradient)
	}
	if i := firstNonFinite(c.Gradient); i >= 0 {
		return check.Unestimated(i, c.Gradient[i]), nonFinite("grad", c.Gradient)
	}
	if c.Fixed() {
		return check.Unestimated(-1, math.NaN()), nil
	}
	switch worst := c.Worst(); {
	case worst.Index < 0:
		return worst, fmt.Errorf("%w (f is not finite on either side of x)", ErrNonFiniteStart)
	case math.IsNaN(worst.Estimate):
		return worst, fmt.Errorf("%w (f is not finite on either side of x[%d])", ErrNonFiniteStart, worst.Index)
	case worst.Error > worst.Tolerance:
		return worst, wrongComponent{worst}
	default:
		return worst, nil
	}
}

// wrongComponent is ErrSuspectGradient without its advice to run CheckGradient.
type wrongComponent struct{ check check.Component }

func (w wrongComponent) Error() string {
	return fmt.Sprintf("solver: suspect gradient: grad[%d] is %.8g, but differences of f give %.8g ± %.1g",
		w.check.Index, w.check.Gradient, w.check.Estimate, w.check.Tolerance)
}

func (wrongComponent) Unwrap() error { return ErrSuspectGradient }

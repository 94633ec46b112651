package gonumopt

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/optimize"
)

// differencesGradTol lies above the error of a central difference, about 4e-11·|f|, for |f| up to 10⁴.
const differencesGradTol = 1e-6

var errBlind = fmt.Errorf("%w: f is too large for finite differences to show its slope: subtract its constant part, or give a Grad",
	optimize.ErrNoProgress)

// blind reports whether rounding in a value f can hide a slope of a thousand times the tolerance.
func blind(f, tolerance float64) bool {
	return 0x1p-52*math.Abs(f)/fd.Central.Step > 1e3*max(tolerance, differencesGradTol)
}

// differences sets loc.Gradient by central differences of f. Unlike fd.Gradient
// it scales each step to its variable, which a fixed step may be too small to change.
func differences(loc *optimize.Location, f func([]float64) float64) {
	x := loc.X
	if !(loc.F < math.Inf(1)) {
		clear(loc.Gradient) // outside the domain, where nobody reads it
		return
	}
	settings := fd.Settings{Formula: fd.Central}
	for i, xi := range x {
		settings.Step = fd.Central.Step * max(1, math.Abs(xi))
		loc.Gradient[i] = fd.Derivative(func(v float64) float64 {
			x[i] = v
			return f(x)
		}, xi, &settings)
		x[i] = xi
	}
}

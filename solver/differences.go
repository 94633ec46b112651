package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/differences"
)

// Differences makes an objective from f alone, by finite differences of second order. Each
// evaluation calls f about 2n + 1 times, and more for a variable whose size says little about
// its units, such as 0. It allocates nothing. The gradient typically has 8 to 10 digits.
// The zero Settings go as far as that allows; a GradTol of your own may be out of reach.
//
// Lower and upper are the run's bounds: either may be nil, and both are kept by reference.
// f never sees a point outside them. The differences go one-sided at a bound, and where f returns
// NaN or ±Inf. A variable with equal bounds has a slope of 0. The objective is NaN outside the
// bounds, and so everywhere if they have the wrong length.
//
// A probe moves a variable by at most max(|xᵢ|, 1), unless f shows that its units are far larger.
// f must not change x or keep it. The objective moves one element of x at a time and puts it
// back, so concurrent calls need an x each. It does not work with Settings.Combine.
func Differences(f func(x []float64) float64, lower, upper []float64) Func {
	if f == nil {
		return nil
	}
	bounds := box.Box{Lower: lower, Upper: upper}
	return func(grad, x []float64) float64 {
		value := math.NaN()
		if bounds.Contains(x) {
			value = f(x)
		}
		differences.Gradient(grad, x, value, f, bounds)
		return value
	}
}

// Package box judges a point against a case's bounds. It uses none of the solver's
// code, so that its verdicts are independent.
package box

import (
	"math"

	"github.com/hybridcg/hybridcg/problems"
)

// Project overwrites the gradient at x with x − P(x − grad), where P moves a point
// onto the case's box. Outside the box a component is NaN, which meets no tolerance.
func Project(c problems.Case, grad, x []float64) {
	for i, lower := range c.Lower {
		if grad[i] = min(grad[i], x[i]-lower); x[i] < lower {
			grad[i] = math.NaN()
		}
	}
	for i, upper := range c.Upper {
		if grad[i] = max(grad[i], x[i]-upper); x[i] > upper {
			grad[i] = math.NaN()
		}
	}
}

// Judge returns f at x and the largest component of the projected gradient. That is
// NaN unless f is finite.
func Judge(c problems.Case, x []float64) (f, gradNorm float64) {
	grad := make([]float64, len(x))
	f = c.Eval(grad, x)
	Project(c, grad, x)
	for _, g := range grad {
		gradNorm = max(gradNorm, math.Abs(g))
	}
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return f, math.NaN()
	}
	return f, gradNorm
}

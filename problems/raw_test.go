package problems_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// curvatures estimates the size of the Hessian's diagonal at the start.
func curvatures(c problems.Case) []float64 {
	const h = 1e-8
	x, g, moved, diagonal := c.X0(), poisoned(c.N), poisoned(c.N), poisoned(c.N)
	c.Eval(g, x)
	for i, a := range x {
		x[i] = a + h
		c.Eval(moved, x)
		x[i], diagonal[i] = a, math.Abs(moved[i]-g[i])/h
	}
	return diagonal
}

// With the right scale handed to it, a solver gets well below the usual
// tolerance. So a failure at 1e-6 is the method's, and not float64's.
func TestRawCasesAreBadlyScaledButSolvable(t *testing.T) {
	for _, c := range suite(t, "raw") {
		diagonal := curvatures(c)
		if spread := slices.Max(diagonal) / slices.Min(diagonal); !(spread > 3e3) {
			t.Errorf("%s, n = %d: the curvatures differ by a factor of only %.3g", c.Name, c.N, spread)
		}
		scale, err := solver.Diagonal(diagonal)
		if err != nil {
			t.Fatal(err)
		}
		settings := solver.Settings{GradTol: 1e-7, MaxEvaluations: 2000, Memory: 10, Preconditioner: scale}
		result, err := solver.Minimize(context.Background(), c.Eval, c.X0(), settings)
		if err != nil {
			t.Errorf("%s, n = %d: ‖g‖ = %.3g after %d evaluations: %v", c.Name, c.N, result.GradNorm, result.Evaluations, err)
		}
	}
}

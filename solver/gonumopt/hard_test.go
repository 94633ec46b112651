package gonumopt_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

// meanAndSum is Σ (1 + i/10)(xᵢ − i − 1)²/(2·factor), with a gradient that lacks the
// division, as when f is a mean over the data and its gradient a sum.
func meanAndSum(factor float64) optimize.Problem {
	return optimize.Problem{
		Func: func(x []float64) (f float64) {
			for i, v := range x {
				gap := v - float64(i+1)
				f += (1 + float64(i)/10) * gap * gap / (2 * factor)
			}
			return f
		},
		Grad: func(grad, x []float64) {
			for i, v := range x {
				grad[i] = (1 + float64(i)/10) * (v - float64(i+1))
			}
		},
	}
}

func TestAGradientTooLargeByAFactorCostsLittle(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		check := func(n int, factor float64) {
			p, start := meanAndSum(factor), make([]float64, n)
			peer, err := optimize.Minimize(p, start, nil, &optimize.LBFGS{})
			if err != nil {
				t.Fatalf("n = %d, factor %g: gonum's LBFGS gives %v", n, factor, err)
			}
			got, err := minimize(p, start, nil, &gonumopt.Method{})
			if err != nil || got.FuncEvaluations > 3*peer.FuncEvaluations {
				t.Errorf("n = %d, factor %g: %v after %d calls, and LBFGS takes %d", n, factor, err, got.FuncEvaluations, peer.FuncEvaluations)
			}
			for i, v := range got.X {
				if !(math.Abs(v-float64(i+1)) <= 1e-8) {
					t.Errorf("n = %d, factor %g: x[%d] = %v", n, factor, i, v)
				}
			}
		}
		check(5, 100)
		random := rand.New(rand.NewPCG(1, 2))
		for range 60 {
			check(2+random.IntN(60), math.Pow(10, 0.3+2.7*random.Float64()))
		}
	})
}

// The error of a difference is far above gonum's threshold.
func TestGonumsDifferencesEndInSuccess(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for _, formula := range []fd.Formula{fd.Forward, fd.Central} {
			for _, start := range [][]float64{{0, 0}, {0.1, 1}, {0.5, 0}, {0.3, 2}} {
				misfit := func(x []float64) (f float64) {
					for i := range 10 {
						r := math.Exp(x[0]*float64(i)+x[1]) - float64(1+i*i)
						f += r * r
					}
					return f
				}
				p := optimize.Problem{Func: misfit, Grad: func(grad, x []float64) { fd.Gradient(grad, misfit, x, &fd.Settings{Formula: formula}) }}
				got, err := minimize(p, start, nil, &gonumopt.Method{})
				if err != nil || got.Status != optimize.MethodConverge || !floats.EqualApprox(got.X, at(0.3153793, 1.6161806), 1e-5) {
					t.Errorf("%v from %v: %+v, %v", formula, start, got, err)
				}
			}
		}
	})
}

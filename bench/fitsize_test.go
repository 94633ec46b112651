package bench_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/fit"
)

// BenchmarkFitOrMinimize gives the speed of a fit over that of the solver on the same sum of squares,
// as the parameters grow in number.
func BenchmarkFitOrMinimize(b *testing.B) {
	for _, n := range []int{6, 12, 30, 120, 300} {
		b.Run(fmt.Sprint("dense/n=", n), func(b *testing.B) {
			rows := 8 * n
			residuals, start := overlappingLines(rows, n)
			r, jac := make([]float64, rows), make([]float64, rows*n)
			fitOrMinimize(b, residuals, rows, start, func(grad, x []float64) float64 {
				residuals(r, jac, x)
				clear(grad)
				vec.Active.MulTransVec(jac, n, r, grad, 2)
				return vec.Active.SumSquares(r)
			})
		})
		b.Run(fmt.Sprint("sparse/n=", n), func(b *testing.B) {
			p, err := problems.ByName("trid")
			if err != nil {
				b.Fatal(err)
			}
			fitOrMinimize(b, broydenTridiagonal, n, slices.Repeat([]float64{-1}, n), p.Eval)
		})
	}
}

func fitOrMinimize(b *testing.B, residuals fit.Func, rows int, start []float64, objective solver.Func) {
	var fitted fit.Result
	var minimised solver.Result
	var errs [2]error
	least := leastTimes(b, 1,
		func() {
			fitted, errs[0] = fit.LeastSquares(context.Background(), residuals, rows, slices.Clone(start), fit.Settings{})
		},
		func() {
			minimised, errs[1] = solver.Minimize(context.Background(), objective, slices.Clone(start), solver.Settings{})
		})
	if errs != [2]error{} || math.Abs(fitted.Cost-minimised.F) > 1e-6*(1+fitted.Cost) {
		b.Fatalf("the fit ends at %g and the solver at %g: %v", fitted.Cost, minimised.F, errs)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(fitted.Evaluations), "fit-evaluations")
	b.ReportMetric(float64(minimised.Evaluations), "solver-evaluations")
	b.ReportMetric(least[1]/least[0], "fit-speedup")
}

// overlappingLines is a spectrum of Lorentzians, each with a height, a centre and a width.
func overlappingLines(rows, n int) (fit.Func, []float64) {
	rng, y := rand.New(rand.NewPCG(1, 2)), make([]float64, rows)
	residuals := func(r, jac, x []float64) {
		for i := range r {
			t, sum := float64(i)*float64(n)/float64(rows), -y[i]
			for j := 0; j < n; j += 3 {
				k := 1 / x[j+2]
				z := (t - x[j+1]) * k
				l := 1 / (1 + z*z)
				if sum += x[j] * l; jac != nil {
					shift := 2 * x[j] * l * l * z * k
					jac[i*n+j], jac[i*n+j+1], jac[i*n+j+2] = l, shift, shift*z
				}
			}
			r[i] = sum
		}
	}
	var truth, start []float64
	for j := 0; j < n; j += 3 {
		truth = append(truth, 2+3*rng.Float64(), float64(j)+1.2+0.6*rng.Float64(), 0.7+0.6*rng.Float64())
		start = append(start, 3, float64(j)+1.5, 1)
	}
	residuals(y, nil, truth)
	for i := range y {
		y[i] += 0.05 * rng.NormFloat64()
	}
	return residuals, start
}

func broydenTridiagonal(r, jac, x []float64) {
	n := len(x)
	clear(jac)
	for i, a := range x {
		r[i] = (3-2*a)*a + 1
		for k, slope := range [...]float64{-1, 3 - 4*a, -2} {
			j := i + k - 1
			if j < 0 || j == n {
				continue
			}
			if j != i {
				r[i] += slope * x[j]
			}
			if jac != nil {
				jac[i*n+j] = slope
			}
		}
	}
}

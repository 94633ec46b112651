package bench_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

var gonumProblems = []struct {
	name    string
	problem optimize.Problem
}{
	{"rosenbrock", optimize.Problem{Func: gonumPairsFunc, Grad: gonumPairsGrad}},
	{"springs", optimize.Problem{Func: gonumSpringsFunc, Grad: gonumSpringsGrad}},
}

// BenchmarkGonumDriver times whole solves to ‖g‖∞ < 1e-6 behind gonum's types.
// The tolerance is set in the method, or in optimize.Settings, which makes gonum's
// driver take a norm at every major iteration. Pivot with benchstat -col /impl.
func BenchmarkGonumDriver(b *testing.B) {
	for _, p := range gonumProblems {
		b.Run("problem="+p.name+"/tol=method", func(b *testing.B) { benchmarkGonumSolves(b, p.problem, 1e-6, 0) })
		b.Run("problem="+p.name+"/tol=settings", func(b *testing.B) { benchmarkGonumSolves(b, p.problem, 0, 1e-6) })
	}
}

func benchmarkGonumSolves(b *testing.B, p optimize.Problem, methodTol, settingsTol float64) {
	settings := &optimize.Settings{GradientThreshold: settingsTol, Converger: optimize.NeverTerminate{}}
	ours := &gonumopt.Method{Settings: solver.Settings{GradTol: methodTol}}
	type minimizer func(x0 []float64) (*optimize.Result, error)
	inGonum := func(m optimize.Method) minimizer {
		return func(x0 []float64) (*optimize.Result, error) { return optimize.Minimize(p, x0, settings, m) }
	}
	impls := []struct {
		name     string
		minimize minimizer
	}{
		{"gonumCG", inGonum(&optimize.CG{GradStopThreshold: methodTol})},
		{"gonumLBFGS", inGonum(&optimize.LBFGS{GradStopThreshold: methodTol})},
		{"Method", inGonum(ours)},
		{"Minimize", func(x0 []float64) (*optimize.Result, error) { return gonumopt.Minimize(p, x0, settings, ours) }},
	}
	for _, n := range sweep([]int{1000}, []int{2, 10, 100, 1000, 10_000, 100_000}) {
		x0 := slices.Repeat([]float64{-1.2, 1}, n/2)
		for _, impl := range impls {
			b.Run(fmt.Sprintf("n=%d/impl=%s", n, impl.name), func(b *testing.B) {
				var result *optimize.Result
				for b.Loop() {
					var err error
					if result, err = impl.minimize(x0); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(result.FuncEvaluations), "evals/op")
			})
		}
	}
}

// BenchmarkGonumSwap reports the speed of each entry over that of gonum's CG, to ‖g‖∞ < 1e-6. They take
// turns and the least time counts, which resolves a few percent where BenchmarkGonumDriver cannot.
func BenchmarkGonumSwap(b *testing.B) {
	settings := &optimize.Settings{Converger: optimize.NeverTerminate{}}
	cg, ours := &optimize.CG{GradStopThreshold: 1e-6}, &gonumopt.Method{Settings: solver.Settings{GradTol: 1e-6}}
	for _, p := range gonumProblems {
		for _, n := range sweep([]int{2, 10, 100}, []int{2, 10, 100, 1000, 10_000, 100_000}) {
			b.Run(fmt.Sprintf("problem=%s/n=%d", p.name, n), func(b *testing.B) {
				x0 := slices.Repeat([]float64{-1.2, 1}, n/2)
				loop := func(minimize func() (*optimize.Result, error)) speed.Loop {
					return func(reps int) {
						for range reps {
							if _, err := minimize(); err != nil {
								b.Fatal(err)
							}
						}
					}
				}
				times := speed.Fastest(time.Duration(b.N)*400*time.Millisecond,
					loop(func() (*optimize.Result, error) { return optimize.Minimize(p.problem, x0, settings, cg) }),
					loop(func() (*optimize.Result, error) { return optimize.Minimize(p.problem, x0, settings, ours) }),
					loop(func() (*optimize.Result, error) { return gonumopt.Minimize(p.problem, x0, settings, ours) }))
				b.ReportMetric(times[1], "ns/op")
				b.ReportMetric(times[0]/times[1], "CG/Method")
				b.ReportMetric(times[0]/times[2], "CG/Minimize")
			})
		}
	}
}

// gonumPairsFunc is the extended Rosenbrock function: a curved valley in each pair of variables.
func gonumPairsFunc(x []float64) (f float64) {
	for i := 0; i+1 < len(x); i += 2 {
		valley, gap := x[i+1]-x[i]*x[i], 1-x[i]
		f += 100*valley*valley + gap*gap
	}
	return f
}

func gonumPairsGrad(grad, x []float64) {
	for i := 0; i+1 < len(x); i += 2 {
		valley := x[i+1] - x[i]*x[i]
		grad[i], grad[i+1] = -400*valley*x[i]-2*(1-x[i]), 200*valley
	}
}

// gonumSpringsFunc is Σ xᵢ²/200 + Σ (dᵢ²/2 + dᵢ⁴/4) with dᵢ = xᵢ − xᵢ₋₁: convex, with a condition number of 400.
func gonumSpringsFunc(x []float64) (f float64) {
	left := 0.0
	for _, v := range x {
		dd := (v - left) * (v - left)
		f += v*v/200 + dd/2 + dd*dd/4
		left = v
	}
	return f
}

func gonumSpringsGrad(grad, x []float64) {
	left := 0.0
	for i, v := range x {
		d := v - left
		pull := d + d*d*d
		if grad[i] = v/100 + pull; i > 0 {
			grad[i-1] -= pull
		}
		left = v
	}
}

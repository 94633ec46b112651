package bench_test

import (
	"fmt"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
)

// BenchmarkSolve solves the extended Rosenbrock problem beside gonum's CG and
// LBFGS, and reports the objective's time apart from the solver's own. Compare
// them with benchstat -col /impl.
func BenchmarkSolve(b *testing.B) {
	for _, n := range sweep([]int{10, 1000, 1e5}, speed.SolveSizes) {
		for _, name := range speed.Solvers {
			b.Run(fmt.Sprintf("n=%d/impl=%s", n, name), func(b *testing.B) {
				solve, err := speed.NewSolver(name, n)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportAllocs()
				b.ResetTimer()
				s, err := solve(b.N)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(s.Objective, "objective-ns/op")
				b.ReportMetric(s.OwnPerIteration(), "own-ns/iteration")
				b.ReportMetric(float64(s.Evaluations), "evaluations/op")
			})
		}
	}
}

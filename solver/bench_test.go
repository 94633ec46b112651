package solver_test

import (
	"fmt"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/internal/gear/speed/speedtest"
)

// BenchmarkSolve solves the extended Rosenbrock problem to ‖g‖∞ ≤ 1e-6, on a reused
// Solver and with gonum's CG and LBFGS. Package bench has more problems and peers.
func BenchmarkSolve(b *testing.B) {
	for _, n := range []int{2, 4, 10, 100, 1000, 1e4, 1e5} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			speedtest.Solves(b, speed.Rosenbrock(n), speed.Default, speed.GonumCG, speed.GonumLBFGS)
		})
	}
}

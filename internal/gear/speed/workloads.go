package speed

import (
	"slices"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// A Workload is a case to be solved to ‖g‖∞ ≤ 1e-6, within a number of iterations.
type Workload struct {
	problems.Case
	Iterations int
	value      solver.Func // computes f alone, for gonum; nil if there is none
}

// SolveSizes are the sizes at which Rosenbrock is timed.
var SolveSizes = []int{2, 10, 100, 1000, 1e4, 1e5, 1e6}

// Rosenbrock is the extended Rosenbrock problem, for an even n. It takes a few dozen iterations at any size.
func Rosenbrock(n int) Workload {
	return Workload{standard("rosex", n), defaults.ExperimentIterations, rosenbrockValue}
}

func rosenbrockValue(_, x []float64) (f float64) {
	for ; len(x) >= 2; x = x[2:] {
		valley, slope := x[1]-x[0]*x[0], 1-x[0]
		f += 100*valley*valley + slope*slope
	}
	return f
}

// Chain is the first 200 iterations on the chained Rosenbrock problem, which needs more
// than n of them. That shows the cost of an iteration once any memory has filled.
func Chain(n int) Workload { return Workload{Case: standard("genrose", n), Iterations: 200} }

// BoundedChain is the Chain in a box too wide to bind, so that it differs by the work on the bounds alone.
func BoundedChain(n int) Workload {
	w := Chain(n)
	w.Lower, w.Upper = slices.Repeat([]float64{-10}, n), slices.Repeat([]float64{10}, n)
	return w
}

// standard panics on a bad name or size, since both are constants of the benchmarks.
func standard(name string, n int) problems.Case {
	problem, err := problems.ByName(name)
	if err != nil {
		panic(err)
	}
	start, err := problem.Start(n)
	if err != nil {
		panic(err)
	}
	return problems.Case{Name: name, N: n, Eval: problem.Eval, X0: func() []float64 { return slices.Clone(start) }}
}

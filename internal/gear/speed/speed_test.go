package speed

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/problems"
)

// A race is fair only if everyone does the same work.
func TestContendersComputeTheSame(t *testing.T) {
	for _, c := range Contenders() {
		t.Run(c.Name, func(t *testing.T) {
			if c.Missing != "" {
				t.Skip(c.Missing)
			}
			for _, k := range Kernels {
				got, want := NewOperands(101, false), NewOperands(101, false)
				loop := c.Loop(k, got)
				if loop == nil || c.Name == "bare" {
					continue
				}
				loop(3)
				Backend(vec.Go).Loop(k, want)(3)
				scratch := k == Measure // gonum keeps y in xNew
				if !floats.EqualApprox(got.d, want.d, 1e-14) || !floats.EqualApprox(got.x, want.x, 1e-14) ||
					!scratch && !floats.EqualApprox(got.xNew, want.xNew, 1e-14) {
					t.Errorf("%s leaves other vectors than the Go backend does", k)
				}
			}
		})
	}
}

func TestGonumGetsTheSameObjective(t *testing.T) {
	rosex, err := problems.ByName("rosex")
	if err != nil {
		t.Fatal(err)
	}
	x := NewOperands(10, true).x
	if got, want := rosenbrockValue(nil, x), rosex.Eval(make([]float64, 10), x); math.Abs(got-want) > 1e-13*want {
		t.Errorf("the value is %v, want %v", got, want)
	}
}

func TestEverySolverConverges(t *testing.T) {
	for _, name := range Solvers {
		solve, err := NewSolver(name, 10)
		if err != nil {
			t.Fatal(err)
		}
		if s, err := solve(2); err != nil || s.Iterations < 10 || s.Evaluations <= s.Iterations {
			t.Errorf("%s: %+v, %v", name, s, err)
		}
	}
}

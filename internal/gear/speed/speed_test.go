package speed

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/gear/lbfgs"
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

func TestEveryMethodConverges(t *testing.T) {
	for _, m := range []Method{Default, NoMemory, GonumCG, GonumLBFGS, C(lbfgs.MoreThuente, 5), C(lbfgs.LBFGSB, 5)} {
		t.Run(m.Name, func(t *testing.T) {
			if m.Missing != "" {
				t.Skip(m.Missing)
			}
			s, err := NewSolver(m, Rosenbrock(10))
			if err != nil {
				t.Fatal(err)
			}
			if cost := s.Time(2); !s.solved() || cost.Iterations < 10 || cost.Evaluations <= cost.Iterations {
				t.Errorf("%+v, ending at %v", cost, s.x)
			}
		})
	}
}

func TestTheChainOutlastsItsIterations(t *testing.T) {
	chain := Chain(1000)
	best, err := Race(0, Entry{Default, chain}, Entry{NoMemory, chain})
	if err != nil || best[0].Iterations != chain.Iterations || best[1].Iterations != chain.Iterations {
		t.Errorf("%+v, %v", best, err)
	}
}

// idle returns at once, and so solves nothing.
var idle = Method{Name: "idle", prepare: func(Workload) (prepared, error) {
	return prepared{solve: func([]float64) (int, int) { return 1, 1 }}, nil
}}

func TestGivingUpWinsNothing(t *testing.T) {
	if _, err := Race(0, Entry{idle, Rosenbrock(2)}); err == nil {
		t.Error("Race timed a method that gave up")
	}
	for _, c := range []struct {
		peers  []Method
		solved bool
	}{{[]Method{idle}, false}, {[]Method{idle, Default}, true}} {
		s, err := Field{Suites: []string{"peers"}, Peers: c.peers}.Score(t.Context(), 2)
		if err != nil || s.Cases == 0 || s.LargestN != 2 || s.OursSolved != s.Cases || s.PeersSolved != s.Both || (s.Both > 0) != c.solved {
			t.Errorf("against %d peers: %+v, %v", len(c.peers), s, err)
		}
	}
}

func TestTimesAreGeometricMeansOfCasesThatBothSolve(t *testing.T) {
	var s Score
	for _, times := range [][2]float64{{1, 4}, {100, 9}, {5, math.Inf(1)}, {math.Inf(1), 7}} {
		s.Add(score(2, times[0], times[1]))
	}
	if ours, peers := s.Times(); math.Abs(ours-10) > 1e-12 || math.Abs(peers-6) > 1e-12 || s.OursSolved != 3 || s.PeersSolved != 3 {
		t.Errorf("%g and %g from %+v", ours, peers, s)
	}
}

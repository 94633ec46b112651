package gonumopt_test

import (
	"sync"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

// A solver serves only runs with the same Settings, so a limit that no other run has gets a new one.
func TestARunOwesNothingToTheLast(t *testing.T) {
	settings := &optimize.Settings{MajorIterations: 300}
	for k, c := range gonumCases {
		if len(c.x) > 100 {
			continue
		}
		p := problemOf(c.f)
		want, _ := gonumopt.Minimize(p, c.x, settings, &gonumopt.Method{Settings: solver.Settings{MaxIterations: 1e9 + k}})
		for name, before := range map[string]optimize.Problem{
			"the same":  p,
			"a bowl":    problemOf(bowl{1e12}),
			"a failure": {Func: bowl{}.Func, Grad: func(grad, x []float64) { p.Grad(grad, x) }},
		} {
			_, _ = gonumopt.Minimize(before, c.x, settings, nil)
			if got, _ := gonumopt.Minimize(p, c.x, settings, nil); !sameResult(got, want) {
				t.Errorf("%T from %v, after %s: %+v, want %+v", c.f, c.x, name, got.Stats, want.Stats)
			}
		}
	}
}

func TestEachRunHasItsOwnSettings(t *testing.T) {
	var runs sync.WaitGroup
	for range 4 {
		runs.Add(1)
		go func() {
			defer runs.Done()
			for _, limit := range []int{3, 3, 7, 7, 3} {
				calls := 0
				set := solver.Settings{MaxIterations: limit, Callback: func(solver.Progress) bool { calls++; return true }}
				got, err := throughGonum(rosenbrock, rosenbrockStart, nil, &gonumopt.Method{Settings: set})
				if err != nil || got.Status != optimize.IterationLimit || calls != limit {
					t.Errorf("%v, %v after %d of %d iterations", got.Status, err, calls, limit)
				}
			}
		}()
	}
	runs.Wait()
}

func TestASmallRunReusesItsSolver(t *testing.T) {
	if race.Enabled {
		t.Skip("the race detector makes a pool drop its items")
	}
	method := &gonumopt.Method{Settings: solver.Settings{MaxIterations: 1000}}
	solve := func() { _, _ = gonumopt.Minimize(rosenbrock, rosenbrockStart, nil, method) }
	reused := testing.AllocsPerRun(20, solve)
	if anew := testing.AllocsPerRun(20, func() { method.Settings.MaxIterations++; solve() }); reused >= anew {
		t.Errorf("%g allocations with the same settings, and %g with new ones", reused, anew)
	}
}

package vec_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

func TestTeamGivesTheSameBits(t *testing.T) {
	n := quick(2, 3)*vec.MinShare + vec.Block + 5
	for _, k := range table[:quick(2, len(table))] {
		t.Run(k.name, func(t *testing.T) {
			in := k.random(n)
			want := k.outcome(vec.Active, in)
			for _, c := range []struct{ procs, workers int }{{4, 0}, {4, 2}, {4, 3}, {4, 1000}, {1, 3}} {
				func() {
					defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(c.procs))
					team, v := vec.NewTeam(vec.Active, c.workers, n), in.clone()
					table[0].call(team, vectors{v[0], v[0], v[0]}, 0, 0) // leaves partial results behind
					if diff := (outcome{k.call(team, v, first, second), v}).diff(want); diff != "" {
						t.Errorf("%+v: %s", c, diff)
					}
				}()
			}
		})
	}
}

func TestTeamTakesOtherLengths(t *testing.T) {
	team, k := vec.NewTeam(vec.Active, 2, 2*vec.MinShare), table[0]
	for _, n := range []int{0, 7, 2*vec.MinShare + vec.Block} {
		v := k.random(n)
		if got, want := k.call(team, v, 0, 0), k.run(vec.Active, v); got != want {
			t.Errorf("n = %d: results are %v, want %v", n, got, want)
		}
	}
}

func TestTeamLeavesNothingBehind(t *testing.T) {
	const n = 2 * vec.MinShare
	x := make([]float64, n)
	for _, procs := range []int{1, 2} {
		t.Run(fmt.Sprint("GOMAXPROCS=", procs), func(t *testing.T) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(procs))
			goroutines, team := runtime.NumGoroutine(), vec.NewTeam(vec.Active, 2, n)

			// testing.AllocsPerRun would set GOMAXPROCS to 1. The runtime allocates
			// goroutines until its free lists are full, so look for one clean batch.
			clean := race.Enabled
			for batch := 0; batch < 100 && (batch == 0 || !clean); batch++ {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				for range quick(3, 50) {
					team.AbsMax(x)
				}
				runtime.ReadMemStats(&after)
				clean = clean || after.Mallocs == before.Mallocs
			}
			if !clean {
				t.Error("every batch of calls allocates")
			}

			for yields := 0; runtime.NumGoroutine() > goroutines; yields++ { // a helper may still be returning
				if yields == 1e8 {
					t.Fatalf("%d goroutines, up from %d", runtime.NumGoroutine(), goroutines)
				}
				runtime.Gosched()
			}
		})
	}
}

// squares is a Pass whose sums are ‖x‖² and the number of elements.
type squares []float64

func (x squares) Block(sums []float64, lo, hi int) {
	sums[0] += vec.Active.SumSquares(x[lo:hi])
	sums[1] += float64(hi - lo)
}

func TestSweepAddsBlocksAsAKernelDoes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for _, n := range []int{0, 5, vec.Block + 1, 3*vec.MinShare + 5} {
		x := vectest.Random(1, n)
		for workers := range 4 {
			team, sums := vec.NewTeam(vec.Active, workers, n), []float64{7, 7}
			team.Reserve(3)
			for range 2 {
				if team.Sweep(squares(x), sums); sums[0] != team.SumSquares(x) || sums[1] != float64(n) {
					t.Errorf("n = %d, %d workers: sums are %v, want %v", n, workers, sums, team.SumSquares(x))
				}
			}
		}
	}
}

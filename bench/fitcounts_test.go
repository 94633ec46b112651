package bench_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/cminpack"
	"github.com/hybridcg/hybridcg/internal/gear/squares"
	"github.com/hybridcg/hybridcg/solver/fit"
)

// A fitRun holds the cost at each point that a method evaluated, and at its answer.
type fitRun struct {
	costs []float64
	final float64
}

func (run *fitRun) record(r []float64) {
	sum := 0.0
	for _, e := range r {
		sum += e * e
	}
	run.costs = append(run.costs, sum)
}

func (run *fitRun) reach(target float64) float64 {
	return float64(1 + slices.IndexFunc(run.costs, func(cost float64) bool { return cost <= target }))
}

const fitEvaluations = 2000

func runFit(p squares.Problem) (run fitRun) {
	x := slices.Clone(p.Start)
	result, _ := fit.LeastSquares(context.Background(), func(r, jac, x []float64) { p.Eval(r, jac, x); run.record(r) },
		p.Rows, x, fit.Settings{MaxEvaluations: fitEvaluations})
	run.final = result.Cost
	return run
}

// runLmder pads a problem with rows of zeros if it has too few. Its calls for the Jacobian are not counted.
func runLmder(t *testing.T, p squares.Problem) (run fitRun) {
	x, n := slices.Clone(p.Start), len(p.Start)
	peer, err := cminpack.New(max(p.Rows, n), n)
	if err != nil {
		t.Fatal(err)
	}
	peer.MaxEvaluations = fitEvaluations
	peer.Minimize(cminpack.ByColumns(func(r, jac, x []float64) {
		clear(r)
		if p.Eval(r[:p.Rows], jac[:min(len(jac), p.Rows*n)], x); jac == nil {
			run.record(r)
		}
	}, max(p.Rows, n), n), x)
	run.final = p.Cost(x)
	return run
}

// A method solves a problem if it comes within 1e-6 of the lower of the two final costs, or within
// 1e-14 of it in the problem's own units. Evaluations are geometric means over what both solve.
func TestFitAgainstLmder(t *testing.T) {
	if !cminpack.Available {
		t.Skip("needs cgo and -tags cminpack")
	}
	rng, sizes := rand.New(rand.NewPCG(1, 2)), []int{12, 120}
	if testing.Short() {
		sizes = sizes[:1]
	}
	for _, set := range []struct {
		name     string
		problems []squares.Problem
	}{{"suites", squares.Suites(sizes...)}, {"MGH", squares.MGH(1, 10, 100)}, {"family", squares.Family(rng, 16)}} {
		for _, c := range []struct {
			name           string
			decades, shift float64
		}{{"own units", 0, 0}, {"random units", 9, 0}, {"and origins", 9, 1e5}} {
			var ours, theirs int
			var both, toReach, toEnd float64
			for _, p := range set.problems {
				units := squares.RandomUnits(rng, len(p.Start), c.decades, c.shift)
				a, b := runFit(p.In(units)), runLmder(t, p.In(units))
				target := a.final
				if b.final < target {
					target = b.final
				}
				target = target*(1+1e-6) + 1e-14*units.Residual*units.Residual
				if a.final <= target {
					ours++
				}
				if b.final <= target {
					theirs++
				}
				if a.final <= target && b.final <= target {
					both++
					toReach += math.Log(a.reach(target) / b.reach(target))
					toEnd += math.Log(float64(len(a.costs)) / float64(len(b.costs)))
				}
			}
			t.Logf("%-6s %-12s of %d: fit solves %d, lmder %d; evaluations over lmder's: %.2f to get there, %.2f to end",
				set.name, c.name, len(set.problems), ours, theirs, math.Exp(toReach/both), math.Exp(toEnd/both))
			if ours < theirs || !(toReach <= 0 && toEnd <= 0) {
				t.Errorf("lmder does better on %s, %s", set.name, c.name)
			}
		}
	}
}

package speed

import (
	"cmp"
	"slices"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/lbfgs"
)

// SmallSizes are the sizes at which a solve of Rosenbrock is set beside libLBFGS's.
var SmallSizes = []int{2, 4, 10, 30}

// BesideLibLBFGS returns the cheapest solve of the default, and that of libLBFGS with whichever
// line search and memory make it fastest. They take turns for about the given time each.
// No meter slows the objective, so the solves' Objective is 0.
func BesideLibLBFGS(each time.Duration, w Workload) (ours, peer Solve, err error) {
	methods := []Method{Default}
	for _, memory := range []int{2, 3} { // 1 takes too many evaluations, and more than 3 costs more than it saves
		methods = append(methods, C(lbfgs.MoreThuente, memory), C(lbfgs.Backtracking, memory))
	}
	solvers := make([]*Solver, len(methods))
	for i, m := range methods {
		if solvers[i], err = newSolver(m, w, false); err != nil {
			return ours, peer, err
		}
	}
	best := cheapest(each, solvers)
	for i, s := range solvers {
		if err := s.Check(best[i]); err != nil {
			return ours, peer, err
		}
	}
	return best[0], slices.MinFunc(best[1:], func(a, b Solve) int { return cmp.Compare(a.Total, b.Total) }), nil
}

func smallTrials(each time.Duration) (trials []trial) {
	if lbfgs.Missing() != "" {
		return nil
	}
	for _, n := range SmallSizes {
		trials = append(trials, trial{Ratio{Comparison: "solve/liblbfgs", N: n}, func() (float64, float64, error) {
			ours, peer, err := BesideLibLBFGS(each, Rosenbrock(n))
			return ours.Total, peer.Total, err
		}})
	}
	return trials
}

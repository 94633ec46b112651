package speed

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A Ratio sets our time beside a peer's, both from one run.
type Ratio struct {
	Comparison string
	N          int
	Ours, Peer float64 // nanoseconds
	Target     float64 // for Peer/Ours; 0 if there is none
}

// targets maps a size to the ratio that the project aims for.
type targets map[int]float64

// A Contest compares two contenders on one kernel.
type Contest struct {
	Name       string
	Kernel     Kernel
	Ours, Peer Contender
	targets    targets
}

// Missing says why the contest cannot run here, or is empty.
func (c Contest) Missing() string {
	if c.Ours.Missing != "" {
		return c.Ours.Missing
	}
	return c.Peer.Missing
}

// Contests lists the headline comparisons of the kernels.
func Contests() []Contest {
	best, openblas, gonum := Backend(vec.Active), OpenBLAS(), Gonum()
	everywhere := targets{}
	for _, n := range Sizes {
		everywhere[n] = 0.95
	}
	return []Contest{
		{"iteration/openblas", Iteration, best, openblas, targets{1000: 4.5, 1e4: 3.5, 1e5: 3.5, 1e6: 3.5, 1e7: 2.5}},
		{"iteration/gonum", Iteration, best, gonum, targets{13: 4, 1000: 20, 1e4: 12, 1e5: 8, 1e6: 5}},
		{"iteration/loop", Iteration, best, Plain(), nil},
		{"iteration/bare", Iteration, best, Bare(), targets{1e5: 0.9, 1e6: 0.9, 1e7: 0.9}},
		{"avx2/avx512", Iteration, Backend(vec.AVX2), Backend(vec.AVX512), targets{100: 0.55, 1000: 0.55, 1e5: 0.9, 1e6: 0.9, 1e7: 0.9}},
		{"go/gonum", Iteration, Backend(vec.Go), gonum, targets{1000: 1.5, 1e4: 1.5, 1e5: 1.5, 1e6: 1.5, 1e7: 1.5}},
		{"dot/openblas", Dot, best, openblas, everywhere},
		{"axpy/openblas", Axpy, best, openblas, everywhere},
	}
}

// SolveSizes are the sizes at which whole solves are timed.
var SolveSizes = []int{2, 10, 100, 1000, 1e4, 1e5, 1e6}

// A trial times one comparison at one size.
type trial struct {
	Ratio
	run func() (ours, peer float64, err error)
}

// passes spreads the quick trials over the whole run, because the noise on a
// shared machine lasts for seconds.
const passes = 5

// Headline times every comparison that can run here at its sizes up to maxN. Each
// contender gets about the given time per pass, and its best time counts.
func Headline(ctx context.Context, maxN int, each time.Duration) ([]Ratio, error) {
	trials := slices.DeleteFunc(append(kernelTrials(each), solveTrials(each)...), func(t trial) bool { return t.N > maxN })
	ratios := make([]Ratio, len(trials))
	for i, t := range trials {
		ratios[i] = t.Ratio
		ratios[i].Ours, ratios[i].Peer = math.Inf(1), math.Inf(1)
	}
	for pass := range passes {
		for i, t := range trials {
			if t.N >= 1e6 && i%passes != pass {
				continue
			}
			ours, peer, err := t.run()
			if err := cmp.Or(err, context.Cause(ctx)); err != nil {
				return nil, err
			}
			ratios[i].Ours, ratios[i].Peer = min(ratios[i].Ours, ours), min(ratios[i].Peer, peer)
		}
	}
	return ratios, nil
}

func kernelTrials(each time.Duration) (trials []trial) {
	for _, c := range Contests() {
		if c.Missing() != "" {
			continue
		}
		for _, n := range Sizes {
			trials = append(trials, trial{Ratio{Comparison: c.Name, N: n, Target: c.targets[n]}, func() (float64, float64, error) {
				v := NewOperands(n, true)
				times := Fastest(each, c.Ours.Loop(c.Kernel, v), c.Peer.Loop(c.Kernel, v))
				return times[0], times[1], nil
			}})
		}
	}
	return trials
}

// solveTrials set the solver's own time per iteration, memory off, beside gonum's
// CG; and the time of a default solve beside the faster of gonum's CG and LBFGS.
func solveTrials(each time.Duration) (trials []trial) {
	own := targets{10: 30, 100: 30, 1000: 30, 1e4: 30, 1e5: 15, 1e6: 15}
	for _, n := range SolveSizes[1:] {
		trials = append(trials, trial{Ratio{Comparison: "own-time/gonum-cg", N: n, Target: own[n]}, func() (float64, float64, error) {
			best, err := fastestSolves(n, each, "hybridcg-nomemory", "gonum-cg")
			return best[0].OwnPerIteration(), best[1].OwnPerIteration(), err
		}})
	}
	whole := targets{2: 10, 10: 8, 100: 8, 1000: 8, 1e5: 5}
	for _, n := range slices.Sorted(maps.Keys(whole)) {
		trials = append(trials, trial{Ratio{Comparison: "solve/gonum", N: n, Target: whole[n]}, func() (float64, float64, error) {
			best, err := fastestSolves(n, each, "hybridcg", "gonum-cg", "gonum-lbfgs")
			return best[0].Total, min(best[1].Total, best[2].Total), err
		}})
	}
	return trials
}

func fastestSolves(n int, each time.Duration, names ...string) (best []Solve, failure error) {
	best = slices.Repeat([]Solve{{Total: math.Inf(1)}}, len(names))
	var loops []Loop
	for i, name := range names {
		solve, err := NewSolver(name, n)
		if err != nil {
			return best, err
		}
		loops = append(loops, func(reps int) {
			if s, err := solve(reps); err != nil {
				failure = err
			} else if s.Total < best[i].Total {
				best[i] = s
			}
		})
	}
	Fastest(each, loops...)
	return best, failure
}

package speed

import (
	"cmp"
	"context"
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
	Target     float64 // the floor for Peer/Ours; 0 if there is none
}

// A floor is a ratio that a healthy CPU passes with room to spare, from a size up.
// Below that size the cost of a call decides, and says little about the machine.
type floor struct {
	ratio float64
	from  int
}

// at returns 0 for none. The floors were set on x86 with SIMD, and hold only there.
func (f floor) at(n int) float64 {
	if n < f.from || vec.Active != vec.AVX2 && vec.Active != vec.AVX512 {
		return 0
	}
	return f.ratio
}

// A Contest compares two contenders on one kernel.
type Contest struct {
	Name       string
	Kernel     Kernel
	Ours, Peer Contender
	floor      floor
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
	return []Contest{
		{"iteration/openblas", Iteration, best, openblas, floor{1.3, 1000}},
		{"iteration/gonum", Iteration, best, gonum, floor{2.5, 100}},
		{"iteration/loop", Iteration, best, Plain(), floor{0.9, 100}},
		{"iteration/bare", Iteration, best, Bare(), floor{0.6, 1e5}},
		{"avx2/avx512", Iteration, Backend(vec.AVX2), Backend(vec.AVX512), floor{0.35, 100}},
		{"go/gonum", Iteration, Backend(vec.Go), gonum, floor{0.6, 1000}},
		{"dot/openblas", Dot, best, openblas, floor{0.5, 1000}},
		{"axpy/openblas", Axpy, best, openblas, floor{0.5, 1000}},
	}
}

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
	trials := slices.DeleteFunc(slices.Concat(kernelTrials(each), solveTrials(each), smallTrials(each), productTrials(each), elementwiseTrials(each), formulaTrials(each)), func(t trial) bool { return t.N > maxN })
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
			trials = append(trials, trial{Ratio{Comparison: c.Name, N: n, Target: c.floor.at(n)}, func() (float64, float64, error) {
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
	for _, n := range SolveSizes[1:] {
		trials = append(trials, trial{Ratio{Comparison: "own-time/gonum-cg", N: n, Target: floor{3, 0}.at(n)}, func() (float64, float64, error) {
			w := Rosenbrock(n)
			best, err := Race(each, Entry{NoMemory, w}, Entry{GonumCG, w})
			if err != nil {
				return 0, 0, err
			}
			return best[0].OwnPerIteration(), best[1].OwnPerIteration(), nil
		}})
	}
	for _, n := range []int{2, 10, 100, 1000, 1e5} {
		trials = append(trials, trial{Ratio{Comparison: "solve/gonum", N: n, Target: floor{2, 0}.at(n)}, func() (float64, float64, error) {
			w := Rosenbrock(n)
			best, err := Race(each, Entry{Default, w}, Entry{GonumCG, w}, Entry{GonumLBFGS, w})
			if err != nil {
				return 0, 0, err
			}
			return best[0].Total, min(best[1].Total, best[2].Total), nil
		}})
	}
	return trials
}

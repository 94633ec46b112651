package speed

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/internal/gear/lbfgs"
	"github.com/hybridcg/hybridcg/problems"
)

// A Field is a group of suites, with the C peers at the settings that are fastest on it.
type Field struct {
	Name   string
	Suites []string
	Peers  []Method
}

// Fields lists the groups. BenchmarkPeerSettings in package bench shows why their peers are set as they are.
// The suite raw is left out because the peers solve almost none of it.
func Fields() []Field {
	return []Field{
		{"peers", []string{"peers"}, []Method{C(lbfgs.MoreThuente, 3), C(lbfgs.Backtracking, 3), C(lbfgs.LBFGSB, 3)}},
		{"fits", []string{"fits", "fits-heldout"}, []Method{C(lbfgs.MoreThuente, 80), C(lbfgs.Backtracking, 80), C(lbfgs.LBFGSB, 5)}},
		{"large", []string{"large", "large-heldout"}, []Method{C(lbfgs.MoreThuente, 5), C(lbfgs.Backtracking, 10), C(lbfgs.LBFGSB, 5)}},
		{"bounded", []string{"bounded"}, []Method{C(lbfgs.LBFGSB, 5)}},
	}
}

// A Score sets our default beside the peers, on some cases.
type Score struct {
	Cases, LargestN          int
	OursSolved, PeersSolved  int
	Both                     int // the cases that the times cover
	logOurs, logFastestPeers float64
}

// Times returns the geometric means of our nanoseconds and of the fastest peer's.
func (s Score) Times() (ours, peers float64) {
	return math.Exp(s.logOurs / float64(s.Both)), math.Exp(s.logFastestPeers / float64(s.Both))
}

// Ratio returns the times as a row of the headline, whose n is the largest.
func (s Score) Ratio(comparison string) Ratio {
	ours, peers := s.Times()
	return Ratio{comparison, s.LargestN, ours, peers, floor{1, 1000}.at(s.LargestN)}
}

// Add takes in more cases.
func (s *Score) Add(t Score) {
	s.Cases, s.LargestN = s.Cases+t.Cases, max(s.LargestN, t.LargestN)
	s.OursSolved, s.PeersSolved, s.Both = s.OursSolved+t.OursSolved, s.PeersSolved+t.PeersSolved, s.Both+t.Both
	s.logOurs, s.logFastestPeers = s.logOurs+t.logOurs, s.logFastestPeers+t.logFastestPeers
}

// Score times whole solves of the field's cases up to maxN. On each case the fastest of the peers that solve it counts.
func (f Field) Score(ctx context.Context, maxN int) (total Score, err error) {
	for _, name := range f.Suites {
		cases, err := problems.Suite(name)
		if err != nil {
			return total, err
		}
		for _, c := range cases {
			if c.N > maxN {
				continue
			}
			times, err := timesToSolve(ctx, Workload{Case: c, Iterations: defaults.ExperimentIterations}, append([]Method{Default}, f.Peers...))
			if err != nil {
				return total, err
			}
			total.Add(score(c.N, times[0], slices.Min(times[1:])))
		}
	}
	return total, nil
}

// score is that of one case. A failure's time is infinite.
func score(n int, ours, peer float64) Score {
	s := Score{Cases: 1, LargestN: n}
	if !math.IsInf(ours, 1) {
		s.OursSolved = 1
	}
	if !math.IsInf(peer, 1) {
		s.PeersSolved = 1
	}
	if s.Both = s.OursSolved * s.PeersSolved; s.Both == 1 {
		s.logOurs, s.logFastestPeers = math.Log(ours), math.Log(peer)
	}
	return s
}

// timesToSolve returns each method's least time, or +Inf if it fails. The methods
// take turns, until each has had enough time for its least to be steady.
func timesToSolve(ctx context.Context, w Workload, methods []Method) ([]float64, error) {
	const rounds, enough = 5, 50 * time.Millisecond
	const batch = 100 * time.Microsecond // long beside a reading of the clock
	solvers, least, spent := make([]*Solver, len(methods)), make([]float64, len(methods)), make([]float64, len(methods))
	for i, m := range methods {
		var err error
		if solvers[i], err = newSolver(m, w, false); cmp.Or(err, context.Cause(ctx)) != nil {
			return nil, cmp.Or(err, context.Cause(ctx))
		}
		if least[i] = solvers[i].Time(1).Total; !solvers[i].solved() {
			least[i] = math.Inf(1)
		}
		spent[i] = least[i]
	}
	for range rounds {
		for i, s := range solvers {
			if spent[i] < float64(enough) {
				cost := s.Time(1 + int(float64(batch)/max(least[i], 100))).Total
				least[i], spent[i] = min(least[i], cost), spent[i]+cost
			}
		}
	}
	return least, nil
}

package bench_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/lbfgs"
	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/internal/gear/speed/speedtest"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// BenchmarkSolve solves the extended Rosenbrock problem beside gonum and, with
// -tags openblas,lbfgs, the C peers. Compare them with benchstat -col /impl.
func BenchmarkSolve(b *testing.B) {
	for _, n := range sweep([]int{10, 1000}, speed.SolveSizes) {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			speedtest.Solves(b, speed.Rosenbrock(n), speed.Default, speed.NoMemory, speed.GonumCG, speed.GonumLBFGS,
				speed.C(lbfgs.MoreThuente, 3), speed.C(lbfgs.Backtracking, 3), speed.C(lbfgs.LBFGSB, 3))
		})
	}
}

// BenchmarkFewVariables sets a whole solve of the same problem beside that of libLBFGS
// at its best settings, in turns. It needs -tags lbfgs.
func BenchmarkFewVariables(b *testing.B) {
	for _, n := range speed.SmallSizes {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			speedtest.SkipMissing(b, speed.C(lbfgs.MoreThuente, 3))
			ours, peer, err := speed.BesideLibLBFGS(time.Duration(b.N)*150*time.Millisecond, speed.Rosenbrock(n))
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(ours.Total, "ns/op")
			b.ReportMetric(peer.Total/ours.Total, "liblbfgs/ours")
			b.ReportMetric(float64(ours.Evaluations), "evaluations/op")
			b.ReportMetric(float64(peer.Evaluations), "liblbfgs-evaluations/op")
		})
	}
}

// BenchmarkVerified sets a solve that measures the curvature at its end beside one with GradTol, in turns.
func BenchmarkVerified(b *testing.B) {
	for _, n := range []int{2, 10, 30, 100, 1000, 1e5} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			w := speed.Rosenbrock(n)
			best, err := speed.Race(time.Duration(b.N)*150*time.Millisecond, speed.Entry{Method: speed.Default, Workload: w}, speed.Entry{Method: speed.Verified, Workload: w})
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(best[1].Total, "ns/op")
			b.ReportMetric(best[1].Total/best[0].Total, "verified/plain")
			b.ReportMetric(float64(best[1].Evaluations), "evaluations/op")
			b.ReportMetric(float64(best[0].Evaluations), "plain-evaluations/op")
		})
	}
}

var eightSteps = speed.Ours("hybridcg-m8", solver.Settings{Memory: 8})

// BenchmarkMemory sets an iteration with 8 steps of memory, with the scale and without, beside one with neither.
func BenchmarkMemory(b *testing.B) {
	for _, n := range sweep([]int{1e5, 1e6}, []int{1000, 1e4, 1e5, 1e6}) {
		for _, m := range []speed.Method{eightSteps, speed.Ours("hybridcg-m8-noscale", solver.Settings{Memory: 8, Scaling: solver.ScalingOff})} {
			b.Run(fmt.Sprintf("n=%d/impl=%s", n, m.Name), func(b *testing.B) {
				chain := speed.Chain(n)
				speedtest.OwnTimes(b, [2]string{"none", "m8"}, speed.Entry{Method: speed.NoMemory, Workload: chain}, speed.Entry{Method: m, Workload: chain})
			})
		}
	}
}

// BenchmarkBounds sets an iteration in a box beside a free one, with memory and
// without; and L-BFGS-B's iteration beside the default's.
func BenchmarkBounds(b *testing.B) {
	for _, n := range sweep([]int{1000, 1e5}, []int{1000, 1e4, 1e5, 1e6}) {
		free, boxed := speed.Chain(n), speed.BoundedChain(n)
		for _, m := range []speed.Method{speed.NoMemory, eightSteps} {
			b.Run(fmt.Sprintf("n=%d/impl=%s", n, m.Name), func(b *testing.B) {
				speedtest.OwnTimes(b, [2]string{"free", "boxed"}, speed.Entry{Method: m, Workload: free}, speed.Entry{Method: m, Workload: boxed})
			})
		}
		for _, peer := range sweep([]speed.Method{speed.C(lbfgs.LBFGSB, 5)}, []speed.Method{speed.C(lbfgs.LBFGSB, 3), speed.C(lbfgs.LBFGSB, 5), speed.C(lbfgs.LBFGSB, 10)}) {
			b.Run(fmt.Sprintf("n=%d/impl=%s", n, peer.Name), func(b *testing.B) { besideLBFGSB(b, peer, boxed) })
		}
	}
}

// BenchmarkMembranes does the latter on the membranes of the suite bounded, where many bounds bind.
func BenchmarkMembranes(b *testing.B) {
	cases, err := problems.Suite("bounded")
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range cases {
		if c.N >= 1000 && slices.Contains(sweep([]string{"obstacle-b"}, []string{"torsion", "obstacle-a", "obstacle-b", "bearing"}), c.Name) {
			b.Run(fmt.Sprintf("problem=%s/n=%d", c.Name, c.N), func(b *testing.B) {
				besideLBFGSB(b, speed.C(lbfgs.LBFGSB, 5), speed.Workload{Case: c, Iterations: 1000})
			})
		}
	}
}

func besideLBFGSB(b *testing.B, peer speed.Method, w speed.Workload) {
	speedtest.OwnTimes(b, [2]string{"ours", "lbfgsb"}, speed.Entry{Method: speed.Default, Workload: w}, speed.Entry{Method: peer, Workload: w})
}

// BenchmarkSuites times whole solves beside the faster C peer on each case.
func BenchmarkSuites(b *testing.B) {
	for _, field := range speed.Fields() {
		b.Run("suite="+field.Name, func(b *testing.B) { benchmarkField(b, field) })
	}
}

// BenchmarkPeerSettings does the same for one setting of one C peer at a time. The
// lowest ratio marks the peer's best. It needs -full.
func BenchmarkPeerSettings(b *testing.B) {
	for _, field := range sweep(nil, speed.Fields()) {
		codes := []lbfgs.Code{lbfgs.LBFGSB, lbfgs.MoreThuente, lbfgs.Backtracking}
		if field.Name == "bounded" {
			codes = codes[:1]
		}
		for _, code := range codes {
			for _, memory := range []int{3, 5, 10, 20, 40, 80} {
				field.Peers = []speed.Method{speed.C(code, memory)}
				b.Run(fmt.Sprintf("suite=%s/impl=%s", field.Name, field.Peers[0].Name), func(b *testing.B) { benchmarkField(b, field) })
			}
		}
	}
}

func benchmarkField(b *testing.B, field speed.Field) {
	speedtest.SkipMissing(b, field.Peers...)
	var all, last speed.Score
	for b.Loop() {
		var err error
		if last, err = field.Score(b.Context(), math.MaxInt); err != nil {
			b.Fatal(err)
		}
		all.Add(last)
	}
	ours, peers := all.Times()
	b.ReportMetric(ours, "ns/op")
	b.ReportMetric(peers/ours, "peer/ours")
	b.ReportMetric(float64(last.OursSolved), "solved")
	b.ReportMetric(float64(last.PeersSolved), "peer-solved")
}

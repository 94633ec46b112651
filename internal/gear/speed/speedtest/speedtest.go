// Package speedtest presents the workloads of package speed as Go benchmarks.
package speedtest

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
)

// Loop runs a benchmark of a loop that moves the given bytes in each repetition.
func Loop(b *testing.B, name string, bytes int64, loop speed.Loop) {
	b.Run(name, func(b *testing.B) {
		b.SetBytes(bytes)
		loop(b.N)
	})
}

// Solves runs a benchmark of whole solves for each method, named for benchstat -col /impl.
// It reports the objective's time apart from the solver's own.
func Solves(b *testing.B, w speed.Workload, methods ...speed.Method) {
	for _, m := range methods {
		b.Run("impl="+m.Name, func(b *testing.B) {
			SkipMissing(b, m)
			s, err := speed.NewSolver(m, w)
			if err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			b.ResetTimer()
			cost := s.Time(b.N)
			b.StopTimer()
			if err := s.Check(cost); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(cost.Total, "ns/op")
			b.ReportMetric(cost.Objective, "objective-ns/op")
			b.ReportMetric(cost.OwnPerIteration(), "own-ns/iteration")
			b.ReportMetric(float64(cost.Evaluations), "evaluations/op")
		})
	}
}

// OwnTimes reports the least own time per iteration of two entries that take turns,
// and the second's over the first's. The labels begin the units.
func OwnTimes(b *testing.B, labels [2]string, first, second speed.Entry) {
	SkipMissing(b, first.Method, second.Method)
	least := slices.Repeat([]float64{math.Inf(1)}, 2)
	for b.Loop() {
		best, err := speed.Race(100*time.Millisecond, first, second)
		if err != nil {
			b.Fatal(err)
		}
		for i, cost := range best {
			least[i] = min(least[i], cost.OwnPerIteration())
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(least[0], labels[0]+"-ns/iteration")
	b.ReportMetric(least[1], labels[1]+"-ns/iteration")
	b.ReportMetric(least[1]/least[0], labels[1]+"/"+labels[0])
}

// SkipMissing skips the benchmark unless all the methods can run here.
func SkipMissing(b *testing.B, methods ...speed.Method) {
	for _, m := range methods {
		if m.Missing != "" {
			b.Skip(m.Missing)
		}
	}
}

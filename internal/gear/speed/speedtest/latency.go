package speedtest

import (
	"slices"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/solver"
)

// A Latency gathers the times of single solves. Each includes one reading of the clock.
type Latency struct {
	times       []time.Duration
	evaluations int
}

// Time times one solve, which must succeed.
func (l *Latency) Time(b *testing.B, solve func() (solver.Result, error)) {
	begun := time.Now()
	result, err := solve()
	spent := time.Since(begun)
	if err != nil {
		b.Fatal(err)
	}
	l.times, l.evaluations = append(l.times, spent), l.evaluations+result.Evaluations
}

// Report gives the median, the 99th percentile and the mean of the evaluations.
func (l *Latency) Report(b *testing.B) {
	slices.Sort(l.times)
	solves := len(l.times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(l.times[solves/2]), "p50-ns/tick")
	b.ReportMetric(float64(l.times[solves*99/100]), "p99-ns/tick")
	b.ReportMetric(float64(l.evaluations)/float64(solves), "evals/tick")
}

package bench_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
)

// BenchmarkElementwise reports each elementwise kernel's least time per element, and the
// time of each peer over ours. They take turns.
func BenchmarkElementwise(b *testing.B) {
	for _, f := range speed.Elementaries {
		var evaluators []speed.Evaluator
		for _, e := range f.Evaluators() {
			if e.Missing == "" {
				evaluators = append(evaluators, e)
			} else {
				b.Run(fmt.Sprintf("f=%s/impl=%s", f.Name, e.Name), func(b *testing.B) { b.Skip(e.Missing) })
			}
		}
		for _, n := range sweep(speed.ElementwiseSizes, []int{8, 48, 1000, 1e5, 1e6}) {
			b.Run(fmt.Sprintf("f=%s/n=%d", f.Name, n), func(b *testing.B) {
				least := slices.Repeat([]float64{math.Inf(1)}, len(evaluators))
				for b.Loop() {
					for i, ns := range f.Time(50*time.Millisecond, n, evaluators...) {
						least[i] = min(least[i], ns)
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(least[0]/float64(n), "ns/element")
				for i, e := range evaluators[1:] {
					b.ReportMetric(least[1+i]/least[0], e.Name+"/ours")
				}
			})
		}
	}
}

package bench_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/solver/expr"
)

func objectiveAt(b *testing.B, m speed.Model, rows int) speed.Objective {
	o, err := m.At(rows)
	if err != nil {
		b.Fatal(err)
	}
	return o
}

// BenchmarkFormula times value and gradient from a formula and from a loop written by hand, in turns.
func BenchmarkFormula(b *testing.B) {
	for _, m := range speed.Models {
		for _, rows := range speed.FormulaRows {
			b.Run(fmt.Sprintf("%s/rows=%d", m.Name, rows), func(b *testing.B) {
				o, formula, byHand := objectiveAt(b, m, rows), math.Inf(1), math.Inf(1)
				for b.Loop() {
					ours, peer := o.Time(30 * time.Millisecond)
					formula, byHand = min(formula, ours), min(byHand, peer)
				}
				b.ReportMetric(formula, "ns/op")
				b.ReportMetric(byHand, "hand-ns/op")
				b.ReportMetric(byHand/formula, "hand/formula")
			})
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	for _, m := range speed.Models {
		b.Run(m.Name, func(b *testing.B) {
			spec := objectiveAt(b, m, 1000).Spec
			b.ReportAllocs()
			for b.Loop() {
				if _, err := expr.Compile(m.Formula, spec); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

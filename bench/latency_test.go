package bench_test

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/gear/control"
	"github.com/hybridcg/hybridcg/solver"
)

const (
	latencyTicks          = 20_000 // twenty of them lie beyond the 99.9th percentile
	latencyMaxEvaluations = 2000   // for each tick, so that no solver can hang
)

// A latencyPlanner improves the plan in place, and reports whether it met the tolerance.
type latencyPlanner func(plan []float64) bool

// BenchmarkControlLatency times each solve of examples/control's loop, without
// its deadline, while another goroutine keeps the garbage collector busy. One
// operation is a whole drive of latencyTicks ticks.
func BenchmarkControlLatency(b *testing.B) {
	for _, impl := range []struct {
		name    string
		planner func(*testing.B, solver.Func) latencyPlanner
	}{
		{"hybridcg", latencyHybrid},
		// In a sweep of gonum's variants, searches and memory sizes, no other settings had a clearly lower median.
		{"gonum-cg", latencyGonum(&optimize.CG{Variant: &optimize.DaiYuan{}, Linesearcher: &optimize.MoreThuente{CurvatureFactor: 0.01}})},
		{"gonum-lbfgs", latencyGonum(&optimize.LBFGS{Store: 10, Linesearcher: &optimize.MoreThuente{}})},
	} {
		b.Run("impl="+impl.name, func(b *testing.B) {
			defer latencyChurn()()
			var latencies []time.Duration
			var evaluations, unsolved int
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				loop, plan := control.NewLoop(), make([]float64, control.Variables)
				solve := impl.planner(b, func(grad, x []float64) float64 {
					evaluations++
					return loop.Cost(grad, x)
				})
				for range latencyTicks {
					begun := time.Now()
					solved := solve(plan)
					latencies = append(latencies, time.Since(begun))
					if !solved {
						unsolved++
					}
					loop.Apply(plan)
				}
				if !(loop.Offset() < 1) {
					b.Fatalf("the car ended %g m from the route", loop.Offset())
				}
			}
			runtime.ReadMemStats(&after)

			slices.Sort(latencies)
			ticks := len(latencies)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(latencies[ticks/2]), "p50-ns/tick")
			b.ReportMetric(float64(latencies[ticks-ticks/1000]), "p99.9-ns/tick")
			b.ReportMetric(float64(evaluations)/float64(ticks), "evals/tick")
			b.ReportMetric(float64(unsolved)/float64(ticks), "unsolved/tick")
			b.ReportMetric(float64(after.NumGC-before.NumGC)/b.Elapsed().Seconds(), "GCs/s")
		})
	}
}

func latencyHybrid(b *testing.B, cost solver.Func) latencyPlanner {
	s, err := solver.New(control.Variables, solver.Settings{GradTol: control.GradTol, WarmStart: true, MaxEvaluations: latencyMaxEvaluations})
	if err != nil {
		b.Fatal(err)
	}
	return func(plan []float64) bool {
		_, err := s.Minimize(context.Background(), cost, plan)
		return err == nil
	}
}

// latencyGonum reuses one method, and so its buffers. Gonum asks for the value
// and the gradient separately; one call of cost serves both.
func latencyGonum(method optimize.Method) func(*testing.B, solver.Func) latencyPlanner {
	return func(_ *testing.B, cost solver.Func) latencyPlanner {
		at, gradient := make([]float64, 0, control.Variables), make([]float64, control.Variables)
		var value float64
		evaluate := func(x []float64) float64 {
			if !slices.Equal(x, at) {
				at, value = append(at[:0], x...), cost(gradient, x)
			}
			return value
		}
		problem := optimize.Problem{Func: evaluate, Grad: func(grad, x []float64) {
			evaluate(x)
			copy(grad, gradient)
		}}
		settings := &optimize.Settings{
			GradientThreshold: control.GradTol,
			Converger:         optimize.NeverTerminate{},
			FuncEvaluations:   latencyMaxEvaluations,
			GradEvaluations:   latencyMaxEvaluations,
		}
		return func(plan []float64) bool {
			at = at[:0] // the car has moved
			result, err := optimize.Minimize(problem, plan, settings, method)
			if result == nil {
				return false
			}
			copy(plan, result.X)
			return err == nil && result.Status == optimize.GradientThreshold
		}
	}
}

// latencyChurn keeps replacing the linked lists of a 16 MB heap until stop is called.
func latencyChurn() (stop func()) {
	type node struct {
		next *node
		_    [56]byte
	}
	var stopping atomic.Bool
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		lists := make([]*node, 1024)
		for i := 0; !stopping.Load(); i = (i + 1) % len(lists) {
			lists[i] = nil
			for range 256 {
				lists[i] = &node{next: lists[i]}
			}
		}
	}()
	return func() {
		stopping.Store(true)
		<-stopped
	}
}

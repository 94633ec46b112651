package solver_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/solver"
)

func TestEachCriterion(t *testing.T) {
	rosex, start := catalogued(t, "rosex", 4)
	f := func(grad, x []float64) float64 { return 1 + rosex(grad, x) }
	forVariants(t, func(t *testing.T, base solver.Settings) {
		base.GradTol = 1e-9
		full := solve(t, base, f, start...).endsWith(t, nil)
		relative, value, step := base, base, base
		relative.RelGradTol, value.FuncTol, step.StepTol = 1e-3, 1e-4, 1e-2
		for name, s := range map[string]solver.Settings{"GradTol": base, "RelGradTol": relative, "FuncTol": value, "StepTol": step} {
			var before, last solver.Progress
			s.Callback = func(p solver.Progress) bool {
				before, last = last, p
				last.X = slices.Clone(p.X)
				return true
			}
			o := solve(t, s, f, start...).endsWith(t, nil)
			if o.Criterion.String() != name || name != "GradTol" && o.Iterations >= full.Iterations {
				t.Errorf("%s: %+v", name, o.Result)
			}
			if name == "FuncTol" && before.F-last.F > 1e-4*last.F || name == "StepTol" && floats.Distance(before.X, last.X, 2) > 1e-2 {
				t.Errorf("%s fired between %+v and %+v", name, before, last)
			}
		}
	})
}

func TestIterationLimit(t *testing.T) {
	f, start := catalogued(t, "rosex", 2)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for s.MaxIterations = 1; s.MaxIterations < 10; s.MaxIterations++ {
			if o := solve(t, s, f, start...).endsWith(t, solver.ErrIterationLimit); o.Iterations != s.MaxIterations {
				t.Errorf("made %d iterations, want %d", o.Iterations, s.MaxIterations)
			}
		}
	})
}

func TestMaxStep(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		iterate := []float64{0, 0, 0}
		s.MaxStep = 0.25
		s.Callback = func(p solver.Progress) bool { return copy(iterate, p.X) > 0 }
		solve(t, s, func(grad, x []float64) float64 {
			if distance := floats.Distance(x, iterate, 2); distance > 0.25+1e-12 {
				t.Fatalf("a trial lies %v from the iterate", distance)
			}
			return bowl(0, 1, 10)(grad, x)
		}, iterate...).endsWith(t, nil).near(t, 1e-6, 10)
	})
}

func TestCallback(t *testing.T) {
	f, start := catalogued(t, "rosex", 2)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		w, calls := newWitness(t, f, start), 0
		s.Callback = func(p solver.Progress) bool {
			calls++
			last := w.answers[len(w.answers)-1]
			if p.Iterations != calls || p.Evaluations != len(w.answers) || p.Evaluated && (!slices.Equal(p.X, last.x) || p.F != last.f) {
				t.Errorf("call %d reports %+v after %+v", calls, p, last)
			}
			return calls < 7
		}
		if o := solve(t, s, w.eval, start...).endsWith(t, solver.ErrStopped); o.Iterations != 7 {
			t.Errorf("stopped after %d iterations, want 7", o.Iterations)
		}
	})
}

// lateTimer is a context whose deadline has no timer behind it.
type lateTimer struct {
	context.Context
	deadline time.Time
}

func (c lateTimer) Deadline() (time.Time, bool) { return c.deadline, true }

func TestEndedContextAllowsNoCall(t *testing.T) {
	cause, past := errors.New("the frame is over"), time.Now().Add(-time.Second)
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	expired, release := context.WithDeadlineCause(context.Background(), past, cause)
	defer release()
	for want, ctx := range map[error]context.Context{
		context.Canceled: cancelled, cause: expired, context.DeadlineExceeded: lateTimer{context.Background(), past},
	} {
		x := []float64{1, 2}
		r, err := solver.Minimize(ctx, bowl(0, 1, 0), x, solver.Settings{})
		if !errors.Is(err, want) || r.Evaluations != 0 || !math.IsNaN(r.F) || !slices.Equal(x, []float64{1, 2}) {
			t.Errorf("got %+v, %v at %v; want %v and no evaluation", r, err, x, want)
		}
	}
}

func TestZerosAfterTheDeadlineAreNoAnswer(t *testing.T) {
	f, x := catalogued(t, "rosex", 2)
	ctx, release := context.WithTimeout(context.Background(), 50*time.Millisecond)
	defer release()
	calls := 0
	r, err := solver.Minimize(ctx, func(grad, x []float64) float64 {
		if calls++; calls < 3 {
			return f(grad, x)
		}
		<-ctx.Done()
		clear(grad)
		return 0
	}, x, solver.Settings{})
	if !errors.Is(err, context.DeadlineExceeded) || r.F == 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestDeadlineInsideSearch(t *testing.T) {
	f, start := catalogued(t, "rosex", 2)
	deadline := time.Now().Add(50 * time.Millisecond)
	w := newWitness(t, f, start)
	x, s := slices.Clone(start), solver.Settings{ExactSearch: true}
	r, err := solver.Minimize(lateTimer{context.Background(), deadline}, func(grad, x []float64) float64 {
		if len(w.answers) == 1 {
			time.Sleep(time.Until(deadline) + time.Millisecond)
		}
		return w.eval(grad, x)
	}, x, s)
	if w.verify(s, x, r, err); !errors.Is(err, context.DeadlineExceeded) || r.Evaluations > 2 {
		t.Errorf("got %v after %d evaluations, want the deadline after 2", err, r.Evaluations)
	}
}

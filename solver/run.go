package solver

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/halt"
	"github.com/hybridcg/hybridcg/solver/internal/model"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// start checks the arguments and evaluates the first point.
func (s *Solver) start(ctx context.Context, f Func, x []float64) error {
	warm := s.set.WarmStart && s.space.Units.Natural() && s.metric.Natural()
	if !warm {
		s.resetMetric()
	}
	s.f, s.running, s.line, s.result = f, true, line{}, Result{Memory: max(s.set.Memory, 0)}
	s.halter = halt.New(cmp.Or(ctx, context.Background()))
	s.monitor.Reset(s.set.WarmStart)
	s.stride.longest, s.model = 0, model.Model{}
	if err := s.validateArgs(ctx, x); err != nil {
		return err
	}
	plan := s.planner.plan(s.space.Size, s.space.AllreduceMin(s.planner.spare))
	s.metric.Begin(plan, warm)
	s.result.Memory = plan.Steps

	s.space.TakeLeverage(s.monitor.NeedsLeverage())
	if s.monitor.Provisional { // which also reads the start's
		s.space.TakeLeverage(math.Inf(1))
	}
	err := s.evaluateIterate()
	s.space.TakeLeverage(s.monitor.NeedsLeverage())
	current := &s.space.Current
	if s.result.Evaluations == 1 && math.IsNaN(s.monitor.Best.F) {
		s.monitor.SetBest(point(current))
		if err == nil || !scalar.Finite(current.F) {
			err = nonFiniteStart(current.F, s.space.G())
		}
		if s.space.Overwritten() {
			err = errSwapped
		}
	}
	if err != nil {
		return err
	}
	s.monitor.Begin(point(current), s.space.Size)
	return s.end(s.checkConvergence())
}

// validateArgs checks the arguments, and hands x to the space.
func (s *Solver) validateArgs(ctx context.Context, x []float64) error {
	var err error
	switch {
	case ctx == nil:
		err = invalid("the context is nil")
	case s.f == nil:
		err = invalid("the objective is nil")
	case len(x) != s.space.Len():
		err = invalid("x has length %d, but the Solver is for %d variables", len(x), s.space.Len())
	case s.space.Bounded():
		if err = validateBounds(s.set.Lower, s.set.Upper, len(x)); err == nil {
			s.space.SetBounds(s.set.Lower, s.set.Upper)
		}
	}
	switch valid := s.space.Begin(x, err == nil); {
	case err != nil:
		return err
	case !valid:
		return invalid("another rank was given invalid arguments")
	case s.space.Size == 0:
		return invalid("x is empty on every rank")
	case !scalar.Finite(s.space.Extent):
		return nonFinite("x", x)
	}
	return nil
}

// conclude ends a call, and with any error but nil also the run.
func (s *Solver) conclude(err error) {
	s.concluded = true
	if err == nil {
		return
	}
	// An objective may return anything once its context has ended, so that outranks
	// other failures. A cancellation may report an error, and outranks success too.
	converged := errors.Is(err, errConverged)
	if s.result.Evaluations > 0 {
		if h := s.poll(); h == halt.Cancelled || h == halt.Expired && !converged {
			converged, err = false, s.cause(h)
		}
	}
	switch {
	case converged:
		s.space.KeepCurrent()
		s.monitor.SetBest(point(&s.space.Current))
		err = nil
	case s.monitor.Passed() && !errors.Is(err, ErrInvalid): // only the work beyond the default tolerance has failed
		s.result.Criterion, err = GradTolMet, nil
	case err == ErrNoProgress && s.monitor.BestMeetsScaled(): //nolint:errorlint // not the diagnosis of a wall, which wraps it
		s.result.Criterion, err = ScaledGradTolMet, nil
	default:
		s.result.Criterion = NotConverged
	}
	s.running, s.err = false, err
}

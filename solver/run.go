package solver

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/solver/internal/halt"
	"github.com/hybridcg/hybridcg/solver/internal/model"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
)

// start checks the arguments and evaluates the first point.
func (s *Solver) start(ctx context.Context, f Func, x []float64) error {
	warm := s.set.WarmStart && s.space.Units.Natural() && s.metric.Natural()
	if !warm {
		s.resetScale()
	}
	s.f, s.running, s.line, s.result = f, true, line{}, Result{Memory: max(s.set.Memory, 0)}
	s.halter = halt.New(cmp.Or(ctx, context.Background()))
	s.monitor.Reset(warm)
	s.interruptible = s.halter.CanEnd() || s.space.Joined()
	s.stride.longest, s.stride.unfamiliar, s.model = 0, true, model.Model{}
	if err := s.validateArgs(ctx, x); err != nil {
		return err
	}
	plan := s.metric.Room()
	if s.space.Joined() { // only now is the whole size known
		plan = s.planner.plan(s.space.Size, s.space.AllreduceMin(s.planner.spare))
	}
	s.metric.Begin(plan, warm)
	s.result.Memory = plan.Steps
	s.conditions[withoutMemory].KinkedSigma = s.kinkedSigma[min(plan.Steps, 1)] // a kink ends the wait for memory

	s.space.TakeLeverage(s.verifies)
	err := s.evaluateIterate()
	s.space.TakeLeverage(s.set.ScaledGradTol > 0)
	current := &s.space.Current
	if s.result.Evaluations == 1 && math.IsNaN(s.monitor.Best().F) {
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
	s.startNorm, s.measured = current.Norm, false
	switch status := s.monitor.Begin(point(current), s.space.Units.Out(s.stride.alpha*current.GG/2)); {
	case status != termination.Continue || s.stride.alpha != 0 && current.Norm > 0:
		return s.obey(status, nil)
	case s.verifies && s.curvature.LooksSolved(current.Norm <= defaults.GradTol):
		return s.obey(termination.Measure, nil)
	case s.planner.scalesStart && s.metric.KeepsScale() && s.curvature.UnlikeUnits():
		return s.measureScale()
	}
	return nil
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
		err = nil
	case interrupted(err) && s.monitor.PassesDefault():
		s.result.Criterion, err = GradTolMet, nil
	default:
		s.result.Criterion = NotConverged
	}
	s.running, s.err = false, err
}

// interrupted reports whether a limit, the callback or the context has ended the run, and not the objective's own shape.
func interrupted(err error) bool {
	return !errors.Is(err, ErrNoProgress) && !errors.Is(err, ErrUnbounded) && !errors.Is(err, ErrSuspectGradient) && !errors.Is(err, ErrInvalid) && !errors.Is(err, ErrNonFiniteStart)
}

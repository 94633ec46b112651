package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// A run is the state of one minimisation.
type run struct {
	ctx      context.Context
	deadline time.Time // zero if there is none
	f        Func
	running  bool
	result   Result // F and GradNorm are those of the best point
	err      error
	halt     halt

	size    float64 // the number of variables, over all solvers that Combine joins
	origin  sample  // the start
	gradTol float64 // the looser of the absolute and the relative tolerance
	xBound  float64 // at least ‖x‖∞
	scale   float64 // the power of two that multiplies every gradient
	unit    float64 // 1/scale
	zScale  float64 // the power of two that multiplies what the Preconditioner returns

	here, trial sample
	line        line
	model       model
	watch       watch
	learntNoise float64 // in f, as the line searches have found it of late
	worstNoise  float64 // and at its highest
}

// A sample is what the solver knows about one point. The sums are those of
// Measure, on the scaled gradient; f and norm are in the caller's units.
type sample struct {
	f, norm              float64
	gg, gy, yy, dg, gMax float64
	inferred             bool // by a model step
}

func (s *Solver) reset() {
	s.run = run{result: unevaluated, err: errNotStarted, scale: 1, unit: 1, zScale: 1}
	s.result.Memory = s.set.Memory
}

// start checks the arguments and evaluates the first point.
func (s *Solver) start(ctx context.Context, f Func, x []float64) error {
	if !s.set.WarmStart || s.scale != 1 || s.zScale != 1 {
		s.forget()
	}
	s.reset()
	s.ctx, s.f, s.running = ctx, f, true
	s.points.begin(x)
	if err := s.admit(x); err != nil {
		return err
	}

	poison(s.g)
	poison(s.gTrial)
	err := s.land()
	s.origin = s.here
	if s.result.Evaluations == 1 && math.IsNaN(s.result.F) {
		s.result.F, s.result.GradNorm = s.here.f, s.here.norm
		if err == nil || !finite(s.here.f) {
			err = s.blameStart()
		}
	}
	if err != nil {
		return err
	}
	s.gradTol = max(s.set.GradTol, s.set.RelGradTol*s.here.norm)
	s.watch.begin(&s.here)
	return s.testGradient()
}

// admit checks the arguments, and learns the size of x.
func (s *Solver) admit(x []float64) error {
	var err error
	switch {
	case s.ctx == nil:
		s.ctx, err = context.Background(), invalid("the context is nil")
	case s.f == nil:
		err = invalid("the objective is nil")
	case len(x) != len(s.d):
		err = invalid("x has length %d, but the Solver is for %d variables", len(x), len(s.d))
	default:
		_, _, _, _, s.xBound = s.team.Measure(x, x, x)
	}
	if deadline, ok := s.ctx.Deadline(); ok {
		s.deadline = deadline
	}
	s.size = float64(len(x))
	if s.set.Combine != nil {
		err = s.agreeOnArguments(err)
	}
	switch {
	case err != nil:
		return err
	case s.size == 0:
		return invalid("x is empty on every rank")
	case !finite(s.xBound):
		return nonFinite("x", x)
	}
	return nil
}

func (s *Solver) blameStart() error {
	if !finite(s.here.f) {
		return fmt.Errorf("%w (f is %v there)", ErrNonFiniteStart, s.here.f)
	}
	return nonFinite("grad", s.g)
}

func nonFinite(name string, v []float64) error {
	if i := slices.IndexFunc(v, func(e float64) bool { return !finite(e) }); i >= 0 {
		return fmt.Errorf("%w (%s[%d] is %v)", ErrNonFiniteStart, name, i, v[i])
	}
	return fmt.Errorf("%w (%s is not finite on another rank, or its norm overflows)", ErrNonFiniteStart, name)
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
		if h := s.poll(); h == cancelled || h == expired && !converged {
			converged, err = false, s.cause(h)
		}
	}
	if converged {
		s.points.best = s.points.here
		s.result.F, s.result.GradNorm, err = s.here.f, s.here.norm, nil
	} else {
		s.result.Criterion = NotConverged
	}
	s.running, s.err = false, err
}

// forget drops all that past steps have taught.
func (s *Solver) forget() {
	s.lastStep, s.line.conjugable = 0, false
	s.memory.clear()
}

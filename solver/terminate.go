package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/halt"
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
)

// checkTermination decides, after a step, whether the run ends.
func (s *Solver) checkTermination(verdict linesearch.Verdict) error {
	if s.set.Callback != nil && !s.set.Callback(s.progress()) {
		s.halter.Stop()
	}
	var step termination.Step
	step.To, step.Evaluations, step.Spent = point(&s.space.Current), s.result.Evaluations, s.search.Trials()
	step.Length, step.Extent = s.line.step*s.line.length, s.space.Extent
	if step.To.Inferred {
		step.To.Norm = s.line.trialNorm
	}
	if s.verifies {
		step.Decrement = s.space.Values.Out(s.estimateDecrement())
	}
	if verdict != linesearch.Accept {
		step.Trouble = s.trouble()
	} else if s.search.KinkLikely() {
		step.Trouble = termination.Laborious
	}
	status := s.monitor.Moved(&step)

	switch {
	case status != termination.Continue && status <= termination.PrecisionMet:
	case halt.Demand(s.space.Agreed(int(s.halter.Requested()))) == halt.Stopped:
		return ErrStopped
	case verdict == linesearch.AtLimit && s.space.Headroom() < s.set.MaxStep:
		return ErrUnbounded
	case s.result.Iterations >= s.set.MaxIterations && status != termination.Unbounded:
		return ErrIterationLimit
	case status == termination.Continue:
		return nil
	}
	return s.obey(status, nil)
}

// estimateDecrement guesses f less its minimum. Unless the metric knows, that is the fall over the last
// step, which the slopes give without f's rounding, times the share of ‖g‖² that is left.
func (s *Solver) estimateDecrement() float64 {
	if z, gz, alpha := s.metric.DenseStep(); z != nil {
		return alpha * gz / 2
	}
	return s.line.step * math.Abs(s.line.slope) / 2 * scalar.Lesser(s.space.Current.GG/s.space.Previous.GG, 1)
}

// handleSearchFailure answers a search that found no step.
func (s *Solver) handleSearchFailure() error {
	s.learnNoise()
	if s.space.Current.Inferred || !s.planner.measures || !s.curvature.Dense() {
		s.resetMetric()
	}
	if s.space.Current.Inferred { // the likely cause is the model
		return s.obey(s.reevaluate(termination.Continue))
	}
	return s.obey(s.monitor.Failed(s.trouble(), s.result.Evaluations), nil)
}

func (s *Solver) trouble() termination.Trouble {
	t := termination.Fallback
	if s.search.Contradicted() {
		t |= termination.Contradicted
	}
	if s.search.Blocked() {
		t |= termination.Walled
	}
	return t
}

// obey does what the monitor asks. It returns the error that ends the run, or nil if it goes on.
func (s *Solver) obey(status termination.Status, err error) error {
	if status == termination.Measure {
		status, err = s.measure()
	}
	if err != nil || status == termination.Continue {
		return err
	}
	if s.monitor.AnswerIsIterate() || status == termination.FuncTolMet || status == termination.StepTolMet {
		s.space.KeepCurrent()
		s.monitor.SetBest(point(&s.space.Current))
	}
	if status > termination.PrecisionMet {
		return failures[status]
	}
	s.result.Criterion = Criterion(status)
	return errConverged
}

// reevaluate evaluates the iterate, or the best point if that is lower, for its gradient. It returns the criterion that it meets, or else the given status.
func (s *Solver) reevaluate(otherwise termination.Status) (termination.Status, error) {
	s.leaveLine()
	for best := s.space.CurrentIsBest() || s.monitor.Overtaken(s.space.Current.F); ; best = true { // a model step may have left the domain
		if best {
			s.space.TryBest()
		} else {
			s.space.TryCurrent()
		}
		switch err := s.evaluateIterate(); {
		case err != nil:
			return termination.Continue, err
		case s.space.Current.Finite():
			return s.monitor.Reevaluated(point(&s.space.Current), otherwise), nil
		case best:
			return termination.Continue, errUnrepeatable
		}
	}
}

// evaluateIterate evaluates the trial point and makes it the iterate, with no step leading to it.
func (s *Solver) evaluateIterate() error {
	if old := s.space.Units; !old.Natural() {
		s.space.ResetUnits()
		s.convertMetric(old)
	}
	err := s.evaluate()
	s.space.Move(0)
	s.model.Reset()
	return err
}

// leaveLine notes that the Space no longer holds the last step.
func (s *Solver) leaveLine() {
	if l, p := &s.line, &s.space.Current; l.step > 0 && !l.left {
		s.stride.gamma = l.step * (p.DG - l.slope) / p.YY
	}
	s.line.conjugable, s.line.left = false, true
	s.metric.Interrupt()
}

// resetMetric drops all that past steps have taught.
func (s *Solver) resetMetric() {
	s.stride.alpha, s.line.conjugable = 0, false
	s.metric.Reset()
}

// convertMetric follows a change in the units of f. What was measured still holds.
func (s *Solver) convertMetric(old space.Units) {
	s.resetMetric()
	s.stride.gamma = 0
	s.metric.Convert(old)
}

// resetScale also drops what was measured.
func (s *Solver) resetScale() {
	s.resetMetric()
	s.stride.gamma = 0
	s.metric.DropMeasured()
}

func (s *Solver) progress() Progress {
	current := &s.space.Current
	return Progress{
		Iterations: s.result.Iterations, Evaluations: s.result.Evaluations,
		X: s.space.X(), F: current.F, GradNorm: current.Norm, Evaluated: !current.Inferred,
		Step: s.stride.alpha, Beta: s.line.beta,
		Trials: s.result.Evaluations - s.line.began, Restarted: s.line.beta == 0 && !s.line.fromMemory, UsedMemory: s.line.fromMemory,
	}
}

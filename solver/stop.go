package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
)

// review decides, after a step, whether the run ends.
func (s *Solver) review(verdict linesearch.Verdict) error {
	ending := s.testGradient()
	if ending == nil && verdict == linesearch.Accept && s.trustworthy(&s.here) {
		if s.result.Criterion = s.smallChange(s.line.fall, s.here.f, s.line.step); s.result.Criterion != NotConverged {
			ending = errConverged
		}
	}
	if s.set.Callback != nil && !s.set.Callback(s.progress()) {
		s.halt = stopped
	}
	s.watchStep(verdict)

	switch {
	case ending != nil:
		return ending
	case s.halt == stopped && s.set.Combine == nil: // other ranks learn of it at the next Combine
		return ErrStopped
	case verdict == linesearch.AtLimit && s.headroom() < s.set.MaxStep,
		s.runaway(1e30, s.watch.expected): // along a valley, where every line has a minimum
		return ErrUnbounded
	case s.exhausted() || s.watch.stalled(s.result.Iterations, s.size):
		return s.diagnose()
	case s.result.Iterations >= s.set.MaxIterations:
		return ErrIterationLimit
	}
	return nil
}

func (s *Solver) testGradient() error {
	if !s.solves(&s.here) {
		return nil
	}
	s.result.Criterion = GradTolMet
	if s.here.norm > s.set.GradTol {
		s.result.Criterion = RelGradTolMet
	}
	return errConverged
}

func (s *Solver) solves(p *sample) bool { return p.norm <= s.gradTol && s.trustworthy(p) }

// trustworthy reports whether p may be the answer: it was evaluated, and is no worse than the start.
func (s *Solver) trustworthy(p *sample) bool {
	return !p.inferred && p.f <= s.origin.f+rounding*math.Abs(s.origin.f)
}

// smallChange applies the optional tolerances to a step of α that lowers the objective by fall, to f.
func (s *Solver) smallChange(fall, f, alpha float64) Criterion {
	switch {
	case s.set.FuncTol > 0 && math.Abs(fall) <= s.set.FuncTol*math.Abs(f):
		return FuncTolMet
	case s.set.StepTol > 0 && alpha*s.line.length <= s.set.StepTol:
		return StepTolMet
	}
	return NotConverged
}

func (s *Solver) progress() Progress {
	return Progress{
		Iterations: s.result.Iterations, Evaluations: s.result.Evaluations,
		X: s.points.x(), F: s.here.f, GradNorm: s.here.norm, Evaluated: !s.here.inferred,
		Step: s.lastStep, Beta: s.line.beta,
	}
}

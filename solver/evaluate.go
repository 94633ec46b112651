package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/halt"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
)

// evaluate calls the objective at the trial point and measures its gradient.
// Every call of the objective goes through here.
func (s *Solver) evaluate() error {
	if s.interruptible {
		if demand := s.poll(); demand != halt.None {
			return s.cause(demand)
		}
	}
	if s.result.Evaluations >= s.set.MaxEvaluations {
		return ErrEvaluationLimit
	}
	s.result.Evaluations++
	skipped := s.space.Measure(s.f(s.space.Arguments(s.monitor.Troubled())))

	switch t := &s.space.Trial; {
	case s.interruptible && (t.F == 0 || t.Norm == 0 || s.monitor.PassesDefault()) && s.poll() >= halt.Expired:
		s.space.DiscardTrial() // an objective that gave up must not pass for the answer
		return s.cause(s.poll())
	case t.Finite():
		if s.monitor.Observe(point(t)) {
			s.space.KeepTrial()
		}
	case math.IsInf(t.F, -1):
		return ErrUnbounded
	case skipped && scalar.Finite(t.F):
		return skippedError(s.space.TrialG())
	}
	return nil
}

// poll returns the demand to obey. Ranks obey only what they have agreed on.
func (s *Solver) poll() halt.Demand { return halt.Demand(s.space.Agreed(int(s.halter.Own()))) }

// cause returns the error for a demand.
func (s *Solver) cause(d halt.Demand) error {
	if d == halt.Stopped {
		return ErrStopped
	}
	return s.halter.Cause(d)
}

func point(p *space.Sample) termination.Point {
	return termination.Point{F: p.F, Norm: p.Norm, Leverage: p.Leverage, Inferred: p.Inferred}
}

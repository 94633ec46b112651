package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/progress"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// evaluate calls the objective at the trial point and measures its gradient.
// Every call of the objective goes through here.
func (s *Solver) evaluate() error {
	if h := s.poll(); h != carryOn {
		return s.halter.cause(h)
	}
	if s.result.Evaluations >= s.set.MaxEvaluations {
		return ErrEvaluationLimit
	}
	s.result.Evaluations++
	skipped := s.space.Measure(s.f(s.space.Arguments(s.monitor.Troubled())))

	switch t := &s.space.Trial; {
	case (t.F == 0 || t.Norm == 0 || s.monitor.Passed()) && s.poll() >= expired:
		t.F, t.Norm = math.NaN(), math.NaN() // an objective that gave up must not pass for the answer
		return s.halter.cause(s.poll())
	case t.Finite():
		if s.monitor.See(point(t)) {
			s.space.KeepTrial()
		}
	case math.IsInf(t.F, -1):
		return ErrUnbounded
	case skipped && scalar.Finite(t.F):
		return skippedError(s.space.TrialG())
	default:
		t.DG = math.NaN() // the search treats the point as outside the domain
	}
	return nil
}

// poll returns the halt to obey. Ranks obey only what they have agreed on.
func (s *Solver) poll() halt { return halt(s.space.Agreed(int(s.halter.own()))) }

func point(p *space.Sample) progress.Point {
	return progress.Point{F: p.F, Norm: p.Norm, Leverage: p.Leverage, Inferred: p.Inferred}
}

package solver

import (
	"github.com/hybridcg/hybridcg/solver/internal/model"
	"github.com/hybridcg/hybridcg/solver/internal/progress"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// modelStep replaces the trial by the minimum of the parabola through it and the
// iterate, if the parabola can be trusted, and reports whether it did.
func (s *Solver) modelStep(deltaF float64) bool {
	if s.set.NoModelSteps || s.line.modelled || s.space.Path != space.Straight || s.search.Trials() >= model.MaxTrials ||
		s.monitor.Stagnating(s.result.Evaluations) { // a probe needs a real gradient
		return false
	}
	p := &s.space.Trial
	low, trusted := s.model.Propose(&model.Trial{
		Step: s.search.Step, DeltaF: deltaF, Slope0: s.line.slope, Slope: p.DG,
		GG: p.GG, GY: p.GY, YY: p.YY, Noise: s.search.Noise.Level,
	})
	if !trusted {
		return false
	}
	alpha, f := low.Part*s.search.Step, p.F-s.space.Units.Out(low.Fall)
	if !s.search.Brackets(alpha) || !scalar.Finite(f) || s.monitor.SmallChange(s.space.Current.F-f, f, alpha*s.line.length) != progress.Going {
		return false
	}
	s.model.Take()
	s.line.modelled, s.line.trialNorm = true, p.Norm
	s.search.MoveTo(alpha)
	s.space.Blend(low.Part, alpha, f, low.GG)
	return true
}

package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// firstMove is how far the first trial of a run moves the steepest variable. Nothing
	// known by then gives a length that is free of the origin of x and of f.
	firstMove = 0.3
	// maxStepGrowth is how many times the longest step so far a first trial may be.
	maxStepGrowth = 10
)

// A stride holds what the steps so far say about the next.
type stride struct {
	alpha   float64 // the last accepted, in the caller's units; 0 if there is none to go by
	longest float64 // ‖αd‖₂; 0 before the first step of a run
}

// trialStep returns the first α to try along the line. The terms describe the last one.
func (s *Solver) trialStep(last *beta.Terms) (alpha float64) {
	next := &s.line
	switch newton, known := s.metric.NewtonStep(); {
	case s.stride.alpha == 0:
		alpha = s.firstStep(next)
	case s.set.NextTrial == NextAuto && known:
		alpha = newton
	case s.result.Iterations == 0: // a warm start has no last d
		alpha = s.space.Units.Out(s.stride.alpha)
	case s.set.NextTrial == NextSameFall:
		alpha = last.Step * (last.PrevDG / next.slope)
	default:
		alpha = last.Step * math.Sqrt(last.DD/next.dd)
	}
	if !(alpha > 1e-300 && alpha < 1e300) {
		return scalar.Lesser(1/math.Sqrt(next.dd), 1e300)
	}
	return alpha
}

// firstStep chooses α with no earlier step to go by.
func (s *Solver) firstStep(next *line) float64 {
	switch s.set.FirstTrial {
	case FirstOne:
		return s.space.Units.Out(1)
	case FirstInverseNorm:
		return 1 / math.Sqrt(next.gg)
	case FirstInverseNormSquared:
		return s.space.Units.In(1) / next.gg
	}
	if s.set.Preconditioner != nil {
		return s.metric.UnitStep()
	}
	return firstMove / s.space.MaxGradient()
}

// beginSearch starts the search at α, for which the trial point is ready. It first shortens
// a step that would leap beyond the steps so far, exceed MaxStep or let x overflow.
func (s *Solver) beginSearch(alpha float64) {
	perLength := 1 / s.line.length
	reach := s.space.Extent * perLength // the step that would move x by its own size
	limits := linesearch.Limits{
		Resolution: 1e-8 * reach,
		Familiar:   maxStepGrowth * s.stride.longest * perLength,
		Most:       scalar.Lesser(scalar.Lesser(s.set.MaxStep, s.space.Headroom())*perLength, math.MaxFloat64),
	}
	most := limits.Most
	if limits.Familiar > 0 && limits.Familiar < most {
		most = limits.Familiar
	}
	if alpha > most {
		alpha = most
		s.space.Step(alpha)
	}
	conditions := s.conditions[0]
	if s.metric.UsesMemory() {
		conditions = s.conditions[1]
	}
	if s.result.Memory > 0 { // a kink ends the wait for it
		conditions.KinkedSigma = s.conditions[1].KinkedSigma
	}
	s.search.Begin(s.line.slope, alpha, conditions, limits, s.noise(reach))
	s.line.noise = s.search.Noise.Level
}

// noise tells a search from the iterate how far to trust values of f. Curvature
// times ‖x‖² hints at the size of terms that cancel in it.
func (s *Solver) noise(reach float64) linesearch.Noise {
	units := s.space.Units
	level, limit := s.monitor.Noise(s.space.Current.F)
	return linesearch.Noise{
		Level: scalar.Greater(s.model.ValueError, units.In(level)), Cap: units.In(limit), PerCurvature: 1e-15 * s.space.Size * reach * reach,
	}
}

// learnNoise passes on what the last search found out.
func (s *Solver) learnNoise() {
	if s.search.Noise.Level > s.line.noise && !s.space.Current.Inferred {
		s.monitor.LearnNoise(s.space.Units.Out(s.search.Noise.Level), s.space.Current.F)
	} else {
		s.monitor.FadeNoise()
	}
}

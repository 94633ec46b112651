package solver

import (
	"cmp"
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
)

// firstShare is how far the first trial of a run may move x, relative to ‖x‖∞.
const firstShare = 0.3

// trialStep returns the first α to try along the next line.
func (s *Solver) trialStep(next *line) float64 {
	switch newton, known := s.metric.NewtonStep(); {
	case s.lastStep == 0:
		return s.firstStep(next)
	case s.set.NextTrial == NextAuto && known:
		return newton
	case s.result.Iterations == 0: // a warm start has no last d
		return s.space.Units.Out(s.lastStep)
	case s.set.NextTrial == NextSameFall:
		return s.line.step * (s.line.slope / next.slope)
	}
	return s.line.step * math.Sqrt(s.line.dd/next.dd)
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
	// Change x by a share of its own size, but go no further than the bottom of a
	// parabola that falls by |f|. Neither depends on the units of f.
	alpha := firstShare * cmp.Or(s.space.Extent, 1) / s.space.Here.GMax
	if fall := s.space.Units.In(math.Abs(s.space.Here.F)); fall > 0 {
		alpha = min(alpha, 2*fall/next.gg)
	}
	return alpha
}

// beginSearch starts the search at α, for which the trial point is ready. It
// first shortens a step that would exceed MaxStep or let x overflow.
func (s *Solver) beginSearch(alpha float64) {
	room := min(s.set.MaxStep, s.space.Headroom())
	limit := min(room/s.line.length, math.MaxFloat64)
	if alpha > limit {
		alpha = limit
		s.space.Step(alpha)
	}
	s.search.Conditions, s.search.Noise = s.conditions[0], s.noise()
	if s.metric.UsesMemory() {
		s.search.Conditions = s.conditions[1]
	}
	s.line.noise = s.search.Noise.Level
	s.search.Begin(s.line.slope, alpha, limit)
}

// noise tells a search from the iterate how far to trust values of f. Curvature
// times ‖x‖² hints at the size of terms that cancel in it.
func (s *Solver) noise() linesearch.Noise {
	units := s.space.Units
	level, limit := s.monitor.Noise(s.space.Here.F)
	reach := s.space.Extent / s.line.length // the step that would move x by its own size
	return linesearch.Noise{
		Level: max(units.In(level), s.model.ValueError), Cap: units.In(limit), PerCurvature: 1e-15 * s.space.Size * reach * reach,
	}
}

// learnNoise passes on what the last search found out.
func (s *Solver) learnNoise() {
	var found float64
	if s.search.Noise.Level > s.line.noise {
		found = s.space.Units.Out(s.search.Noise.Level)
	}
	s.monitor.LearnNoise(found)
}

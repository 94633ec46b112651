package solver

import (
	"cmp"
	"math"
)

// firstShare is how far the first trial of a run may move x, relative to ‖x‖∞.
const firstShare = 0.3

// trialStep returns the first α to try along the next line.
func (s *Solver) trialStep(next *line) float64 {
	switch {
	case s.lastStep == 0:
		return s.firstStep(next)
	case s.set.NextTrial == NextAuto && s.memory.count > 0:
		return s.memory.gamma // the quasi-Newton step
	case s.result.Iterations == 0: // a warm start has no last d
		return s.lastStep * s.unit
	case s.set.NextTrial == NextSameFall:
		return s.line.step * (s.line.slope / next.slope)
	}
	return s.line.step * math.Sqrt(s.line.dd/next.dd)
}

// firstStep chooses α with no earlier step to go by.
func (s *Solver) firstStep(next *line) float64 {
	switch s.set.FirstTrial {
	case FirstOne:
		return s.unit
	case FirstInverseNorm:
		return 1 / math.Sqrt(next.gg)
	case FirstInverseNormSquared:
		return s.scale / next.gg
	}
	if s.set.Preconditioner != nil {
		return s.unit / s.zScale // Newton's step, if the preconditioner is the inverse Hessian
	}
	// Change x by a share of its own size, but go no further than the bottom of a
	// parabola that falls by |f|. Neither depends on the units of f.
	alpha := firstShare * cmp.Or(s.xBound, 1) / s.here.gMax
	if fall := math.Abs(s.here.f) * s.scale; fall > 0 {
		alpha = min(alpha, 2*fall/next.gg)
	}
	return alpha
}

// beginSearch starts the search at α, for which the trial point is ready. It
// first shortens a step that would exceed MaxStep or let x overflow.
func (s *Solver) beginSearch(alpha float64) {
	room := min(s.set.MaxStep, s.headroom())
	limit := min(room/s.line.length, math.MaxFloat64)
	if !(alpha > 0 && alpha <= limit) {
		if !(alpha > 0 && finite(alpha)) {
			alpha = 1 / s.line.length
		}
		alpha = min(alpha, limit)
		s.team.Step(s.points.newTrial(), s.points.x(), s.d, alpha)
	}
	s.search.Noise = s.noise()
	s.line.noise = s.search.Noise.Level
	s.search.Begin(s.line.slope, alpha, limit)
}

// headroom is a distance that x can move and stay finite.
func (s *Solver) headroom() float64 { return max(0, math.MaxFloat64-s.xBound) / 2 }

package linesearch

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// A fit may lengthen the step by a factor between these.
	minGrowth, maxGrowth = 1.01, 1000
	// laterGrowth takes the place of maxGrowth once earlier steps have set a scale.
	laterGrowth = 32
	// blindFactor grows or shrinks a step that no fit guides. It is squared at
	// each use, so that ten trials span the range of float64.
	blindFactor = 4
	// After this many trials that were all too long, fits are shrinking the step too slowly.
	slowShrink = 4
	// A bracket whose ends differ by more than this factor spans magnitudes.
	wideBracket = 16
)

// bracketProgress records how well a search is going, so that it can bisect when fits fail.
type bracketProgress struct {
	width, flattest float64 // of the bracket, and the least |φ′|, at the last real gain
	stalls          int     // trials since then
	repeats         int     // trials in a row that only found an end of the bracket again
	blocked         int     // bisections towards a hi where f is not finite
	blindSteps      int     // uses of blindFactor
}

func (s *Search) recordProgress(p, replaced point) {
	width, slope := s.hi.step-s.lo.step, math.Abs(p.slope)
	s.stalls++
	if width < s.width/2 {
		s.width, s.stalls = width, 0
	}
	if slope < s.flattest/2 {
		s.flattest, s.stalls = slope, 0
	}
	if p.deltaF == replaced.deltaF && p.slope == replaced.slope {
		s.repeats++
	} else {
		s.repeats = 0
	}
	if s.Blocked() && s.hi.step <= wideBracket*s.lo.step {
		s.blocked++
	}
}

// propose returns the next step, now that p has replaced an end of the bracket.
func (s *Search) propose(p, replaced point) float64 {
	lo, hi := s.lo, s.hi
	if hi.step == infinity {
		return scalar.Lesser(scalar.Lesser(s.extrapolate(replaced, p), s.maxExtrapolation(replaced, p)), s.limits.Most)
	}
	if s.stalls >= 2 {
		return s.bisect()
	}
	// Two points on one side, closing in fast, say more than a distant end does.
	if math.Abs(p.slope) < math.Abs(replaced.slope)/4 && replaced.finite() {
		if step := s.fit(replaced, p); s.Brackets(step) {
			return step
		}
	}
	if !s.Blocked() {
		if step := s.fit(lo, hi); s.Brackets(step) {
			if lo.step == 0 && s.trials >= slowShrink {
				return min(step, s.bisect())
			}
			return step
		}
	}
	return s.bisect()
}

// extrapolate looks beyond b, where f still falls.
func (s *Search) extrapolate(a, b point) float64 {
	step := s.fit(a, b)
	if !(step > b.step) {
		step = secant(a, b)
	}
	switch {
	case !(step > b.step) || b.slope <= a.slope:
		return b.step * s.nextBlindFactor()
	case step > maxGrowth*b.step:
		return min(step, b.step*maxGrowth/blindFactor*s.nextBlindFactor())
	case s.stalls >= 3:
		return max(step, b.step*s.nextBlindFactor())
	case s.Sigma < minGrowth-1:
		return step
	}
	return scalar.Greater(step, minGrowth*b.step)
}

// maxExtrapolation is the longest step that the trials a and b, where f still falls, give grounds for. Objectives
// overflow far from where they were meant to be used, so a step grows by a modest factor, or as
// far as a parabola can be expected to hold. Both grow with the way that the search has come beyond familiar ground.
func (s *Search) maxExtrapolation(a, b point) float64 {
	width := b.step - a.step
	curve := (b.slope - a.slope) * width / 2
	misfit := math.Abs(b.deltaF-a.deltaF-trapezoid(a, b)) + s.Noise - 1e-14*b.deltaF
	growth := float64(blindFactor)
	if known := scalar.Greater(s.first, s.limits.Familiar); b.step > blindFactor*blindFactor*blindFactor*blindFactor*known {
		growth = math.Sqrt(math.Sqrt(b.step / known))
	}
	if trust := curve / misfit; trust > blindFactor {
		if s.limits.Familiar > 0 { // a stiff variable can lend its parabola to others that are about to meet a wall
			trust = scalar.Lesser(trust, laterGrowth)
		}
		growth *= scalar.Lesser(trust, maxGrowth) / blindFactor
	}
	return scalar.Greater(b.step*growth, s.limits.Familiar)
}

// bisect halves the bracket, or its logarithm if it spans magnitudes.
func (s *Search) bisect() float64 {
	lo, hi := s.lo.step, s.hi.step
	switch {
	case lo == 0:
		return max(hi/s.nextBlindFactor(), min(hi/2, 1e-300))
	case hi > wideBracket*lo:
		return math.Sqrt(lo) * math.Sqrt(hi)
	}
	return lo + (hi-lo)/2
}

func (s *Search) nextBlindFactor() float64 {
	factor := float64(blindFactor)
	for range min(s.blindSteps, 7) {
		factor *= factor
	}
	s.blindSteps++
	return factor
}

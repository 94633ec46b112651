package solver

import (
	"cmp"
	"math"

	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// firstMove is how far the first trial of a run moves the steepest variable. Nothing
	// known by then gives a length that is free of the origin of x and of f.
	firstMove = 0.3
	// strongHint is how many times shorter a hint must be to take its place.
	strongHint = 100
	// maxStepGrowth is how many times the longest step so far a first trial may be.
	maxStepGrowth = 10
)

// A stride holds what the steps so far say about the next.
type stride struct {
	alpha      float64 // the last accepted, in the caller's units; 0 if there is none to go by
	longest    float64 // ‖αd‖₂; 0 before the first step of a run
	unfamiliar bool    // the next step may be far longer
	gamma      float64 // sᵀy/yᵀy of the last step that the Space has left, or 0
}

func (s *stride) record(alpha, length float64) {
	s.alpha, s.longest, s.unfamiliar = alpha, scalar.Greater(length, s.longest), false
}

// restart follows a new metric, which the steps so far say nothing about.
func (s *stride) restart() { s.alpha, s.unfamiliar = 0, true }

// familiar is the length up to which a step needs no evidence.
func (s *stride) familiar() float64 {
	if s.unfamiliar {
		return math.MaxFloat64
	}
	return maxStepGrowth * s.longest
}

// trialStep returns the first α to try along the line. The terms describe the last one.
func (s *Solver) trialStep(last *beta.Terms) (alpha float64) {
	next := &s.line
	switch newton, known := s.metric.NewtonStep(); {
	case s.stride.alpha == 0 && s.metric.Measured():
		alpha = newton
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
	if !(alpha > 1e-300) {
		alpha = 1 / math.Sqrt(next.dd)
	}
	return scalar.Lesser(alpha, 1e300)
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
	// The sizes of x and f hint at the units, but their origins may mean nothing. So they only shorten
	// the step: at once if by much, and else if the first trial shows that it has left the basin.
	current, steepest := &s.space.Current, s.space.MaxGradient()
	hint := firstMove * cmp.Or(s.space.Extent, 1)
	if fall := s.space.Units.In(math.Abs(current.F)); fall > 0 {
		hint = min(hint, fall*(steepest/current.GG))
	}
	least := 1e-12 * s.space.Extent
	switch hint = max(hint, least); {
	case hint < firstMove/strongHint:
		return hint / steepest
	case hint < firstMove/2:
		next.hinted = hint / steepest
	}
	return max(firstMove, least) / steepest
}

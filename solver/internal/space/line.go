package space

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/few"
)

// A Finisher completes each block of a vector just before it is read.
type Finisher interface{ Finish(lo, hi int) }

// Scratch returns a vector that is free until the next Advance, and may be its z.
func (s *Space) Scratch() []float64 { return s.points.newTrial() }

// Advance sets d ← βd − z and the trial x + αd in one pass. It returns ‖d‖² and dᵀz, or
// dᵀg if there are bounds. It then bends d so that the trial is x + αd as they would clip it.
// The Finisher of z may be nil.
func (s *Space) Advance(z []float64, rest Finisher, beta, alpha float64) (dd, slope float64) {
	if s.width != few.None && rest == nil {
		return s.advanceFew(few.Of(z), beta, alpha)
	}
	xNew, x := s.points.newTrial(), s.points.x()
	s.step = alpha
	switch {
	case rest != nil || s.Bounded():
		a, sums := &s.advance, s.advanceSums[:]
		a.space, a.z, a.rest, a.beta = s, z, rest, beta
		s.Sweep(a, sums)
		a.z, s.Path = nil, pathIf(sums[2] > 0, Landed)
		return sums[0], sums[1]
	case beta == 0:
		return s.AllreduceSums(s.Team.Restart(xNew, s.d, x, z, -1, alpha))
	}
	return s.AllreduceSums(s.Team.Advance(xNew, s.d, x, z, beta, alpha))
}

// advance is Advance as a pass over blocks.
type advance struct {
	space *Space
	z     []float64
	rest  Finisher
	beta  float64
}

func (a *advance) Block(sums []float64, lo, hi int) {
	if a.rest != nil {
		a.rest.Finish(lo, hi)
	}
	s, b := a.space, a.space.Team.Backend
	xNew, d, x, z := s.points.xTrial()[lo:hi], s.d[lo:hi], s.points.x()[lo:hi], a.z[lo:hi]
	switch {
	case s.Bounded():
		if a.rest == nil { // or else the trial is in cache, as z
			b = b.Into(s.points.xTrial())
		}
		sums[0], sums[1], sums[2] = b.AdvanceBox(xNew, d, x, z, s.g[lo:hi], s.lower[lo:hi], s.upper[lo:hi], a.beta, s.step, 1/s.step)
	case a.beta == 0:
		sums[0], sums[1] = b.Restart(xNew, d, x, z, -1, s.step)
	default:
		sums[0], sums[1] = b.Advance(xNew, d, x, z, a.beta, s.step)
	}
}

// Slope returns dᵀg at the iterate.
func (s *Space) Slope() float64 { return s.AllreduceSum(s.Team.Dot(s.d, s.g)) }

// Step sets the trial x + αd.
func (s *Space) Step(alpha float64) {
	if s.width != few.None {
		s.stepFew(alpha)
		return
	}
	last, best := s.step, s.trialIsBest()
	xNew, x := s.points.newTrial(), s.points.x()
	switch s.step = alpha; {
	case s.Bounded():
		s.Path = pathIf(s.AllreduceSum(s.Team.StepBox(xNew, x, s.d, s.lower, s.upper, alpha)) > 0, Bent)
	case best:
		s.noteBest(s.Team.Retry(xNew, x, s.d, s.gTrial, alpha, last))
	default:
		s.Team.Step(xNew, x, s.d, alpha)
	}
}

// Blend moves the trial to x + αd, which is the share t of the way to it, and
// infers its gradient as if that were linear along d. The caller has inferred f and ‖g‖².
func (s *Space) Blend(t, alpha, f, gg float64) {
	p := &s.Trial
	var next struct{ GG, GY, GMax float64 }
	switch best := s.trialIsBest(); {
	case s.width != few.None:
		next.GG, next.GY, next.GMax = s.blendFew(t, alpha)
	case s.bounded:
		s.secureBest()
		var clipped float64
		clipped, next.GG, next.GY, next.GMax = s.Team.BlendBox(s.points.newTrial(), s.gTrial, s.g, s.points.x(), s.d, s.lower, s.upper, t, alpha)
		s.Path = pathIf(t > 1 && s.AllreduceSum(clipped) > 0, Bent)
	default:
		if !best {
			s.secureBest()
		}
		var leverage float64
		leverage, next.GG, next.GY, next.GMax = s.Team.Blend(s.points.newTrial(), s.gTrial, s.g, s.points.x(), s.d, t, alpha, s.step)
		if best {
			s.noteBest(leverage)
		}
	}
	if s.step = alpha; s.Joined() { // estimates save a collective
		next.GG, next.GY, next.GMax = gg, t*(p.GY-(1-t)*p.YY), p.GMax*math.Sqrt(gg/p.GG)
	}
	norm := s.Units.Out(next.GMax)
	if s.euclidean {
		norm = s.Units.Out(math.Sqrt(next.GG))
	}
	p.F, p.Norm, p.Leverage, p.Inferred = f, norm, p.Leverage*(norm/p.Norm), true
	p.GG, p.GY, p.YY, p.DG, p.GMax = next.GG, next.GY, t*t*p.YY, 0, next.GMax
}

package solver

import "math"

// Where f is quadratic along d, its gradient is linear in α. One trial then
// gives the minimum along the line and the gradient there, with no second
// evaluation. These constants say when to trust that.
const (
	maxBend          = 0.03     // f's distance from a parabola, relative to the parabola's own curve
	minPart, maxPart = 0.01, 16 // the step, as a multiple of the trial's
	maxModelTrials   = 3        // a search that needs more is not on a parabola
	maxError         = 0.02     // of the inferred gradient, relative to its norm
)

// A model tracks how far inferred iterates may be from the truth.
type model struct {
	gradError  float64 // estimated ‖error‖ of the iterate's gradient
	valueError float64 // likewise of its f
	trialNorm  float64 // ‖g‖ at the trial that the last model step replaced
	taken      bool    // on this line
}

func (m *model) move(inferred bool) {
	if m.taken = false; !inferred {
		*m = model{}
	}
}

// modelStep replaces the trial by the minimum of the parabola through it and the
// iterate, if the parabola can be trusted, and reports whether it did.
func (s *Solver) modelStep(rise float64) bool {
	m, p := &s.model, &s.trial
	if s.set.NoModelSteps || m.taken || s.search.Trials() >= maxModelTrials {
		return false
	}
	alpha, s0, s1 := s.search.Step, s.line.slope, p.dg
	misfit, curve := math.Abs(rise-alpha*(s0+s1)/2), alpha*(s1-s0)/2
	t := s0 / (s0 - s1) // the minimum is at tα
	if !(misfit < maxBend*curve+s.search.Noise.Level && t > minPart && t < maxPart && s.search.Brackets(t*alpha)) {
		return false
	}

	bend, rest := (misfit-s.search.Noise.Level)/curve, 1-t
	gg := p.gg - rest*(2*p.gy-rest*p.yy)
	gradError := math.Abs(rest) * (m.gradError + 6*max(bend, 1e-12)*t*math.Sqrt(p.yy))
	f := p.f - s1*alpha*rest/2*s.unit
	// The sum for gg cancels when the gradient all but vanishes: evaluate then.
	if !(gradError*gradError <= maxError*maxError*gg && gg > 1e-10*p.gg && finite(f)) ||
		s.smallChange(s.here.f-f, f, t*alpha) != NotConverged {
		return false
	}

	m.taken, m.gradError, m.valueError = true, gradError, 2*math.Abs(rest)*misfit*s.unit
	m.trialNorm, s.search.Step = p.norm, t*alpha
	next := sample{f: f, yy: t * t * p.yy, inferred: true}
	next.gg, next.gy, next.gMax = s.team.Blend(s.points.newTrial(), s.gTrial, s.g, s.points.x(), s.d, t, t*alpha)
	if s.set.Combine != nil { // estimates save a collective
		next.gg, next.gy, next.gMax = gg, t*(p.gy-rest*p.yy), p.gMax*math.Sqrt(gg/p.gg)
	}
	next.norm = next.gMax * s.unit
	if s.set.Norm == Norm2 {
		next.norm = math.Sqrt(next.gg) * s.unit
	}
	*p = next
	return true
}

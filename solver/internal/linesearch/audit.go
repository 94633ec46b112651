package linesearch

import "math"

// Noise says how far values of f can be trusted.
type Noise struct {
	Level        float64 // differences up to this mean nothing
	Cap          float64 // the search may raise Level this far, on evidence
	PerCurvature float64 // times φ″, adds to Cap
}

// audit records the trials where values and slopes disagree. The cause is a hump
// in f, which a shorter step avoids; or noise, which stays the same size; or a
// wrong gradient, whose error shrinks in proportion to the step.
type audit struct {
	last        point   // the last disputed trial
	lastRate    float64 // its unexplained rise per unit step
	proportions int     // disputes in a row whose rise shrank with the step
}

// Contradicted reports whether f, over ever shorter steps, kept to a slope that
// is not the gradient's.
func (s *Search) Contradicted() bool { return s.proportions >= 2 }

// dispute examines a trial that failed the test of its value.
func (s *Search) dispute(p point) {
	if p.slope > -s.Sigma*s.slope {
		return // the slope agrees that the step is too long
	}
	if s.proportional(s.last, p) {
		s.proportions++
	} else {
		s.proportions = 0
	}

	width := p.step - s.lo.step
	unexplained := p.rise - s.lo.rise - width*(s.lo.slope+p.slope)/2
	// It is noise if it has not shrunk with the step, or is near the noise that is known.
	noise := s.last.step > 0 && unexplained/width > 1.5*s.lastRate || unexplained < 8*s.Noise.Level
	s.last, s.lastRate = p, unexplained/width
	limit := s.Noise.Cap
	if extra := s.Noise.PerCurvature * (p.slope - s.slope) / p.step; extra > 0 && extra <= math.MaxFloat64 {
		limit += extra
	}
	if !noise || unexplained > limit {
		return
	}
	s.Noise.Level = max(s.Noise.Level, min(8*unexplained, limit))
	if s.hi.slope <= -s.Sigma*s.slope && s.hi.rise <= limit && s.low(p) {
		// Only noise had closed the bracket.
		s.Noise.Level = max(s.Noise.Level, min(2*s.hi.rise, limit))
		s.hi = point{step: math.Inf(1)}
		s.pace = pace{width: math.Inf(1), flattest: -s.slope}
	}
}

// proportional reports whether f rose at one rate to a and to the nearer b,
// although the gradient says that it falls steadily all the way.
func (s *Search) proportional(a, b point) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= math.Abs(y)/3 }
	return b.step <= a.step/2 && b.rise > 10*s.Noise.Level &&
		near(a.slope, s.slope) && near(b.slope, s.slope) && near(a.rise/a.step, b.rise/b.step)
}

package linesearch

import "math"

// consistency records the trials where values and slopes disagree. The cause is a hump
// in f, which a shorter step avoids; or noise, which stays the same size; or a
// wrong gradient, whose error shrinks in proportion to the step.
type consistency struct {
	last          point   // the last disputed trial
	lastRate      float64 // its unexplained rise per unit step
	proportions   int     // disputes in a row whose rise shrank with the step
	mismatches    int     // that the noise could not settle
	biases        int     // those of them with no sign of a hump
	noiseMeasured bool    // the caller has measured the noise
	clipped       bool    // f and its slope stopped changing, as they do if the objective clips x
}

// Contradicted reports whether f kept to a slope that is not the gradient's.
func (s *Search) Contradicted() bool { return s.proportions >= 2 || s.clipped }

// StartInDoubt reports whether φ(0) or φ′(0) looks wrong: more than one trial has
// contradicted the slopes beyond noise, or has been tried and none has found f lower and falling.
func (s *Search) StartInDoubt() bool { return s.mismatches >= 2 || s.trials >= 2 && s.lo.step == 0 }

// biased reports whether values have contradicted slopes that lie on a line, as those of finite differences do.
func (s *Search) biased() bool { return s.biases >= 2 }

// NeedsNoiseEstimate reports whether disputes have gone on for so long that the caller should measure the noise.
func (s *Search) NeedsNoiseEstimate() bool { return s.mismatches >= 3 && !s.noiseMeasured }

// SetNoise takes the noise that the caller has measured. If that is news, the search starts over.
func (s *Search) SetNoise(level float64) {
	if s.noiseMeasured = true; level > s.Noise {
		s.Noise, s.Step = level, s.first
		s.forgetTrials()
		s.noiseMeasured = true
	}
}

// unchanged reports whether value and slope are all but the same at p as at lo.
func (s *Search) unchanged(p point) bool {
	hardly := -1e-3 * s.lo.slope
	return math.Abs(p.slope-s.lo.slope) <= hardly && math.Abs(p.deltaF-s.lo.deltaF) <= hardly*(p.step-s.lo.step)
}

// promisesFall reports whether x moves from lo to p, and the slope promises a clear fall on the way.
func (s *Search) promisesFall(p point) bool {
	width := p.step - s.lo.step
	return width > s.limits.Resolution && -p.slope*width > 10*max(s.Noise, s.limits.Noise)
}

// recordMismatch examines a trial that failed the test of its value.
func (s *Search) recordMismatch(p point) {
	if p.slope > -s.Sigma*s.slope {
		return // the slope agrees that the step is too long
	}
	if s.proportional(s.last, p) {
		s.proportions++
	} else {
		s.proportions = 0
	}

	width := p.step - s.lo.step
	unexplained := p.deltaF - s.lo.deltaF - trapezoid(s.lo, p)
	// It is noise if it is near the noise that is known; or if it has not shrunk with the step,
	// where the slopes leave no room for a hump.
	smooth := s.parabolic(p, s.last) || s.parabolic(s.last, p)
	noise := unexplained < 8*s.Noise || unexplained/width > 1.5*s.lastRate && s.parabolic(p, s.last)
	s.last, s.lastRate = p, unexplained/width
	limit := s.limits.Noise
	if extra := s.limits.NoisePerCurvature * (p.slope - s.slope) / p.step; extra > 0 && extra <= math.MaxFloat64 {
		limit += extra
	}
	if p.deltaF-s.lo.deltaF <= width*max(s.lo.slope, p.slope) {
		return // a kink can do that
	}
	if !noise || unexplained > limit {
		if s.mismatches++; smooth {
			s.biases++
		}
		return
	}
	s.Noise = max(s.Noise, min(8*unexplained, limit))
	if s.hi.slope <= -s.Sigma*s.slope && s.hi.deltaF <= limit && s.sufficientDecrease(p) {
		// Only noise had closed the bracket.
		s.Noise = max(s.Noise, min(2*s.hi.deltaF, limit))
		s.hi = point{step: math.Inf(1)}
		s.bracketProgress = bracketProgress{width: math.Inf(1), flattest: -s.slope}
	}
}

// parabolic reports whether the slopes at 0, at a and at the farther b lie on a line.
func (s *Search) parabolic(a, b point) bool {
	return 0 < a.step && a.step < b.step && math.Abs(a.slope-s.slope-(b.slope-s.slope)*(a.step/b.step)) <= -s.slope/4
}

// proportional reports whether f rose at one rate to a and to the nearer b,
// although the gradient says that it falls steadily all the way.
func (s *Search) proportional(a, b point) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= math.Abs(y)/3 }
	return b.step <= a.step/2 && b.deltaF > 10*s.Noise &&
		near(a.slope, s.slope) && near(b.slope, s.slope) && near(a.deltaF/a.step, b.deltaF/b.step)
}

// SlopeFactor returns the factor by which the slopes are too large for the values, if the trial at Step and the
// one before it show that f is a parabola by its slopes and by its values, but not the same one. Otherwise it returns 1.
func (s *Search) SlopeFactor(deltaF, slope float64) float64 {
	const agreement = 0.02
	near, far := s.previous, point{s.Step, deltaF, slope}
	if near.step > far.step {
		near, far = far, near
	}
	// The slopes must lie on a line, which is seldom so, and is the cheaper test.
	if !(math.Abs((near.slope-s.slope)*far.step-(far.slope-s.slope)*near.step) < agreement*math.Abs(near.slope-s.slope)*far.step) {
		return 1
	}
	start := point{slope: s.slope}
	c := trapezoid(start, near) / near.deltaF
	if !(c > 0 && math.Abs(c-1) > 10*agreement && math.Abs(trapezoid(start, far)/far.deltaF-c) < agreement*c &&
		near.step < far.step/1.1 && agreement*math.Abs(near.deltaF) > s.Noise) {
		return 1
	}
	// A hump on the way to both can do that much. It does not lie between them.
	if bySlopes, byValues := trapezoid(near, far), far.deltaF-near.deltaF; !(math.Abs(bySlopes-c*byValues) < math.Abs(bySlopes-byValues)/4) {
		return 1
	}
	return c
}

// trapezoid is the change of f from a to b, if it is a parabola with their slopes.
func trapezoid(a, b point) float64 { return (b.step - a.step) * (a.slope + b.slope) / 2 }

package linesearch

import "math"

// Noise says how far values of f can be trusted.
type Noise struct {
	Level        float64 // differences up to this mean nothing
	Cap          float64 // the search may raise Level this far, on evidence
	PerCurvature float64 // times φ″, adds to Cap
}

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

// Biased reports whether values have contradicted slopes that lie on a line, as those of finite differences do.
func (s *Search) Biased() bool { return s.biases >= 2 }

// NeedsNoiseEstimate reports whether disputes have gone on for so long that the caller should measure the noise.
func (s *Search) NeedsNoiseEstimate() bool { return s.mismatches >= 3 && !s.noiseMeasured }

// SetNoise takes the noise that the caller has measured. If that is news, the search starts over.
func (s *Search) SetNoise(level float64) {
	if s.noiseMeasured = true; level > s.Noise.Level {
		s.Noise.Level, s.Step, s.fallingBack = level, s.first, false
		s.lo, s.hi = point{slope: s.slope}, point{step: math.Inf(1)}
		s.bracketProgress, s.consistency = bracketProgress{width: math.Inf(1), flattest: -s.slope}, consistency{noiseMeasured: true}
	}
}

// Rough reports whether f is far from a parabola up to the trial at Step. A smooth f is not, once steps gain little.
// An f that has not changed at all has too few digits to tell.
func (s *Search) Rough(deltaF, slope float64) bool {
	return deltaF != 0 && math.Abs(deltaF-s.Step*(s.slope+slope)/2) > 0.025*s.Step*math.Abs(slope-s.slope)+s.Noise.Level
}

// unchanged reports whether value and slope are all but the same at p as at lo.
func (s *Search) unchanged(p point) bool {
	hardly := -1e-3 * s.lo.slope
	return math.Abs(p.slope-s.lo.slope) <= hardly && math.Abs(p.deltaF-s.lo.deltaF) <= hardly*(p.step-s.lo.step)
}

// promisesFall reports whether x moves from lo to p, and the slope promises a clear fall on the way.
func (s *Search) promisesFall(p point) bool {
	width := p.step - s.lo.step
	return width > s.limits.Resolution && -p.slope*width > 10*max(s.Noise.Level, s.Noise.Cap)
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
	unexplained := p.deltaF - s.lo.deltaF - width*(s.lo.slope+p.slope)/2
	// It is noise if it is near the noise that is known; or if it has not shrunk with the step,
	// where the slopes leave no room for a hump.
	smooth := s.parabolic(p, s.last) || s.parabolic(s.last, p)
	noise := unexplained < 8*s.Noise.Level || unexplained/width > 1.5*s.lastRate && s.parabolic(p, s.last)
	s.last, s.lastRate = p, unexplained/width
	limit := s.Noise.Cap
	if extra := s.Noise.PerCurvature * (p.slope - s.slope) / p.step; extra > 0 && extra <= math.MaxFloat64 {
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
	s.Noise.Level = max(s.Noise.Level, min(8*unexplained, limit))
	if s.hi.slope <= -s.Sigma*s.slope && s.hi.deltaF <= limit && s.sufficientDecrease(p) {
		// Only noise had closed the bracket.
		s.Noise.Level = max(s.Noise.Level, min(2*s.hi.deltaF, limit))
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
	return b.step <= a.step/2 && b.deltaF > 10*s.Noise.Level &&
		near(a.slope, s.slope) && near(b.slope, s.slope) && near(a.deltaF/a.step, b.deltaF/b.step)
}

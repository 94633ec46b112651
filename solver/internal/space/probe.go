package space

import "math"

// NewProbe returns the trial point, for the caller to fill with a point near the iterate. It may be the last trial's buffer.
func (s *Space) NewProbe() []float64 {
	s.secureBest()
	return s.points.newTrial()
}

// TrialX is the trial point.
func (s *Space) TrialX() []float64 { return s.points.xTrial() }

// OnBound reports whether variable i of the iterate lies on a bound.
func (s *Space) OnBound(i int) bool {
	return s.bounded && (s.X()[i] == s.lower[i] || s.X()[i] == s.upper[i])
}

// Room returns how far variable i of the iterate may move down and up. There must be bounds.
func (s *Space) Room(i int) (below, above float64) {
	return s.X()[i] - s.lower[i], s.upper[i] - s.X()[i]
}

// ProbeNearBound reports whether the trial has moved a variable of this rank further than it was from a bound that it was not on.
func (s *Space) ProbeNearBound() bool {
	if !s.bounded {
		return false
	}
	probe := s.TrialX()
	for i, x := range s.X() {
		if room := min(s.Room(i)); 0 < room && room < math.Abs(probe[i]-x) {
			return true
		}
	}
	return false
}

// ClipProbe stops each variable of the trial short of its bounds, as f may not be defined on them.
func (s *Space) ClipProbe() {
	if s.bounded {
		probe := s.TrialX()
		for i, v := range probe {
			probe[i] = s.clip(i, v)
		}
	}
}

func (s *Space) clip(i int, v float64) float64 {
	if !(s.lower[i] < v && v < s.upper[i]) {
		bound := min(max(v, s.lower[i]), s.upper[i])
		return bound + openShare*(s.X()[i]-bound)
	}
	return v
}

// Displace returns variable i of the iterate, moved by step, or the other way if the bounds leave more room for that.
func (s *Space) Displace(i int, step float64) float64 {
	x := s.X()[i]
	if !s.bounded {
		return x + step
	}
	forth, back := s.clip(i, x+step), s.clip(i, x-step)
	if forth != x+step && math.Abs(back-x) > math.Abs(forth-x) {
		return back
	}
	return forth
}

// ProbeWithin reports whether the trial point is finite, and at most the given distance from the iterate.
func (s *Space) ProbeWithin(distance float64) bool {
	x, probe := s.X(), s.TrialX()
	_, _, squares, _, largest := s.Team.Measure(probe, x, x)
	squares, largest = s.AllreduceSums(squares, largest)
	return largest <= math.MaxFloat64 && math.Sqrt(squares) <= distance
}

// Perturb makes the trial the iterate, with each variable that has room moved by about the given number of its last digits.
func (s *Space) Perturb(digits int) {
	xNew, factor := s.NewProbe(), 1-float64(digits)*0x1p-52
	for i, x := range s.points.x() {
		xNew[i] = x * factor
		if s.bounded && (min(x, xNew[i]) <= s.lower[i] || max(x, xNew[i]) >= s.upper[i]) {
			xNew[i] = x
		}
	}
}

package space

import "math"

// The Space keeps the best point, but not its gradient. Of that it needs only the
// leverage, max |gᵢxᵢ|, which it works out just before the gradient is overwritten.
// Most best points are beaten before then. In other than natural units, Measure has taken it.
type best struct {
	gradient holder
	leverage float64 // if nothing holds it
}

type holder uint8

const (
	nothing holder = iota
	inG
	inGTrial
)

// afterSwap is where a gradient is once the two buffers have changed places.
func (h holder) afterSwap() holder { return h>>1 | h&1<<1 }

// KeepTrial makes the trial the best point.
func (s *Space) KeepTrial() { s.keep(s.points.trial, inGTrial, s.Trial.Leverage) }

// KeepCurrent makes the iterate the best point.
func (s *Space) KeepCurrent() { s.keep(s.points.current, inG, s.Current.Leverage) }

func (s *Space) keep(point int, gradient holder, leverage float64) {
	if !math.IsNaN(leverage) {
		gradient = nothing
	}
	s.points.best, s.best = point, best{gradient, leverage}
}

// TryBest makes the best point the trial.
func (s *Space) TryBest() { s.points.trial = s.points.best }

// CurrentIsBest reports whether the iterate is the best point.
func (s *Space) CurrentIsBest() bool { return s.points.current == s.points.best }

// BestLeverage returns max |gᵢxᵢ| at the best point, or NaN if there is none.
func (s *Space) BestLeverage() float64 {
	switch x := s.points.buffers[s.points.best]; s.best.gradient {
	case inG:
		s.noteBest(s.Team.Leverage(s.g, x))
	case inGTrial:
		s.noteBest(s.Team.Leverage(s.gTrial, x))
	}
	return s.best.leverage
}

// secureBest lets the trial's gradient be overwritten.
func (s *Space) secureBest() {
	if s.best.gradient == inGTrial {
		s.BestLeverage()
	}
}

// trialIsBest reports whether the trial is the best point, and its leverage is yet to be found.
func (s *Space) trialIsBest() bool {
	return s.best.gradient == inGTrial && s.points.trial == s.points.best
}

func (s *Space) noteBest(leverage float64) { s.best = best{nothing, leverage} }

package curvature

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// spreads is the noise, as a multiple of the range of a few values. A run draws many more.
	spreads = 4
	// Beyond this multiple of their least difference, only that counts: at the edge of a jump, some of them agree.
	lopsided = 1000
	// mostBlur is the share of noise in a slope beyond which a search finds nothing by it.
	mostBlur = 0.25
)

// Noise is what changes between the iterate and its neighbours in floating point, in the caller's units.
type Noise struct {
	Level      float64 // in f
	Scatter    float64 // in the gradient's norm
	BlursSlope bool    // it drowns the slope along the Space's direction
}

// Noise evaluates f at some neighbours of the iterate. Whatever changes over so short a way is noise, and no hump or kink.
// More than is credible must show elsewhere too. Terms is the size of those that may cancel in f.
func (m *Meter) Noise(samples int, credible, terms float64) (n Noise, err error) {
	s := m.space
	current, trial, slope := &s.Current, &s.Trial, s.Slope()
	last, low, high, closest, taken := current.F, current.F, current.F, math.MaxFloat64, 0
	for digits := 1; taken < samples; taken, digits = taken+1, 3*digits-1 { // unevenly, as rounding errors can keep step with x
		s.Perturb(digits)
		if err := m.objective.Evaluate(); err != nil {
			return Noise{}, err
		}
		if s.BestLeverage(); !trial.Finite() {
			break
		}
		closest = min(closest, math.Abs(trial.F-last), math.Abs(trial.F-current.F))
		last, low, high = trial.F, min(low, trial.F), max(high, trial.F)
		n.Scatter = scalar.Greater(current.Norm*math.Sqrt(trial.YY/current.GG), n.Scatter)
		n.BlursSlope = n.BlursSlope || math.Abs(trial.DG/slope-1) > mostBlur
	}
	if taken < 2 { // one alone may lie across a jump
		return n, nil
	}
	switch n.Level = spreads * (high - low); {
	case n.Level <= cancellation/10*terms && scalar.Finite(terms): // values also agree where large terms cancel, and leave f only a few digits
		return n, nil
	case !(n.Level <= lopsided*closest):
		n.Level = spreads * closest
	}
	if n.Level > credible {
		var span float64
		span, err = m.spanClearOfEdges()
		n.Level = min(n.Level, spreads*spreads*span)
	}
	return n, err
}

// spanClearOfEdges is the range of f over three neighbours of each other, a little way off the iterate.
// A search tends to end on the edge of a jump, or of several, which each last digit then crosses.
func (m *Meter) spanClearOfEdges() (span float64, err error) {
	s, low, high := m.space, math.Inf(1), math.Inf(-1)
	for _, digits := range [...]int{1000, 1001, 1004} {
		s.Perturb(digits)
		if err := m.objective.Evaluate(); err != nil {
			return 0, err
		}
		if s.BestLeverage(); s.Trial.Finite() {
			low, high = min(low, s.Trial.F), max(high, s.Trial.F)
		}
	}
	return max(high-low, 0), nil
}

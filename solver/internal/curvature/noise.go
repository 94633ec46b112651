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

// values summarises f at points so close together that only noise can make it differ.
type values struct {
	count                           int
	first, last, low, high, closest float64
}

func (v *values) add(f float64) {
	if v.count++; v.count == 1 {
		*v = values{1, f, f, f, f, math.MaxFloat64}
		return
	}
	v.closest = min(v.closest, math.Abs(f-v.last), math.Abs(f-v.first))
	v.last, v.low, v.high = f, min(v.low, f), max(v.high, f)
}

// noise is the level of noise that the values show. Terms is the size of the terms that may cancel in f.
func (v *values) noise(terms float64) float64 {
	switch level := spreads * (v.high - v.low); {
	case v.count < 3: // two alone may lie across a jump
		return 0
	case level <= lopsided*v.closest, cancels(level, terms):
		return level
	}
	return spreads * v.closest
}

// cancels reports whether terms of that size explain the level. They leave f so few digits that values agree with no jump.
func cancels(level, terms float64) bool {
	return level <= cancellation/10*terms && scalar.Finite(terms)
}

// Noise evaluates f at some neighbours of the iterate. Whatever changes over so short a way is noise, and no hump or kink.
// A level above credible must also show a little way off, because a search tends to end on the edge of a jump.
func (m *Meter) Noise(samples int, credible, terms float64) (n Noise, err error) {
	s := m.space
	current, trial, slope := &s.Current, &s.Trial, s.Slope()
	var near, off values
	near.add(current.F)
	for digits := 1; near.count <= samples; digits = 3*digits - 1 { // unevenly, as rounding errors can keep step with x
		if err := m.evaluateNeighbour(digits); err != nil {
			return Noise{}, err
		}
		if !trial.Finite() {
			break
		}
		near.add(trial.F)
		n.Scatter = scalar.Greater(m.gradientChange(), n.Scatter)
		n.BlursSlope = n.BlursSlope || math.Abs(trial.DG/slope-1) > mostBlur
	}
	if n.Level = near.noise(terms); n.Level <= credible || cancels(n.Level, terms) {
		return n, nil
	}
	for _, digits := range [...]int{1000, 1001, 1004} {
		if err := m.evaluateNeighbour(digits); err != nil {
			return Noise{}, err
		}
		if trial.Finite() {
			off.add(trial.F)
		}
	}
	n.Level = min(n.Level, spreads*off.noise(terms))
	return n, nil
}

// gradientChange estimates ‖g(trial) − g(iterate)‖, in the caller's units and norm.
func (m *Meter) gradientChange() float64 {
	current := &m.space.Current
	return current.Norm * math.Sqrt(m.space.Trial.YY/current.GG)
}

func (m *Meter) evaluateNeighbour(digits int) error {
	m.space.Perturb(digits)
	err := m.objective.Evaluate()
	if err == nil {
		m.space.BestLeverage()
	}
	return err
}

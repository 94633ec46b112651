package curvature

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// The noise is measured at this many neighbours: few as a rule, and more where the answer hangs on it.
const FewSamples, ManySamples = 2, 8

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
// More than is credible may be a jump, and must show in most of the samples. Terms is the size of those that may cancel in f.
func (m *Meter) Noise(samples int, credible, terms float64) (n Noise, err error) {
	s := m.space
	current, trial, slope := &s.Current, &s.Trial, s.Slope()
	last, low, high, closest := current.F, current.F, current.F, math.MaxFloat64
	changes := make([]float64, 0, ManySamples+1)
	// The neighbours are unevenly spaced, as rounding errors can keep step with x.
	for digits := 1; len(changes) < samples || len(changes) == samples && n.Level > credible; digits = 3*digits - 1 {
		s.Perturb(digits)
		if err := m.objective.Evaluate(); err != nil {
			return Noise{}, err
		}
		if s.BestLeverage(); !trial.Finite() {
			break
		}
		changes, closest = append(changes, math.Abs(trial.F-last)), min(closest, math.Abs(trial.F-last), math.Abs(trial.F-current.F))
		last, low, high = trial.F, min(low, trial.F), max(high, trial.F)
		n.Level = spreads * (high - low)
		n.Scatter = scalar.Greater(current.Norm*math.Sqrt(trial.YY/current.GG), n.Scatter)
		n.BlursSlope = n.BlursSlope || math.Abs(trial.DG/slope-1) > mostBlur
	}
	switch {
	case len(changes) < FewSamples: // one alone may lie across a jump
		n.Level = 0
	case n.Level <= cancellation/10*terms && scalar.Finite(terms): // values also agree where large terms cancel, and leave f only a few digits
	case n.Level > lopsided*closest:
		n.Level = spreads * closest
	case n.Level > credible:
		slices.Sort(changes)
		n.Level = min(n.Level, spreads*spreads*changes[(len(changes)-1)/2])
	}
	return n, nil
}

package termination

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/curvature"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// rounding is the relative error of f that is assumed without evidence.
	rounding = 1e-13
	// Evidence of noise lapses when f has fallen by this multiple of it, for the terms of f have changed by then.
	lapse = 1e4
	// fade is what a search's evidence keeps at each step, as it may have mistaken a hump for noise.
	fade = 0.8
)

// noise is the error in f that the run has evidence for.
type noise struct {
	recent, worst float64
	measured      float64 // by a probe
	at            float64 // the lowest f when worst was found
	scatter       float64 // in the gradient, at the last probe
}

// Noise returns the differences of f that mean nothing near the given value.
func (m *Monitor) Noise(f float64) float64 {
	return scalar.Greater(rounding*math.Abs(f), scalar.Greater(m.noise.recent, m.noise.measured))
}

// NoiseLimit is how far a search may raise that. Beyond it only a probe counts: f may really jump.
func (m *Monitor) NoiseLimit(f float64) float64 {
	return scalar.Greater(slight*math.Abs(f), m.noise.worst)
}

// CredibleNoise is the most noise that is believed without a second look. More may be a jump beside the iterate.
func (m *Monitor) CredibleNoise() float64 { return max(m.mostNoise(), m.noise.worst) }

// LearnNoise keeps the level that a search has found near f. A wrong gradient can give such evidence too, so only a slight one makes values tie.
func (m *Monitor) LearnNoise(level, f float64) {
	if n := &m.noise; !m.lapsed(level, f) {
		n.recent, n.worst, n.at = level, max(n.worst, min(level, max(slight*math.Abs(m.lowest), n.measured))), m.lowest
	}
}

// FadeNoise follows a search that has found no more noise than it began with.
func (m *Monitor) FadeNoise() { m.noise.recent *= fade }

// Probed takes the noise that the iterate's neighbours have shown.
func (m *Monitor) Probed(n curvature.Noise) {
	g := &m.stagnation
	m.noise.scatter = n.Scatter
	if m.learnMeasured(n.Level); g.doubtful {
		g.noisy = n.BlursSlope || n.Scatter > g.leastNorm
		g.wasNoisy = g.wasNoisy || g.noisy
	}
}

func (m *Monitor) learnMeasured(level float64) {
	if level > m.tie() && !m.lapsed(level, m.current.F) && scalar.Finite(level) { // a penalty of MaxFloat64 is no noise
		m.noise.measured = level
		m.LearnNoise(level, m.current.F)
	}
}

// lapsed reports whether the lowest f is too far below a value for the noise there to say anything.
func (m *Monitor) lapsed(level, f float64) bool { return f-m.lowest > lapse*level }

// tie is the most by which values near the lowest may differ and mean the same.
func (m *Monitor) tie() float64 { return scalar.Greater(rounding*math.Abs(m.lowest), m.noise.worst) }

// mostNoise is as much noise as can be called rounding.
func (m *Monitor) mostNoise() float64 { return slight * (math.Abs(m.lowest) + m.fall()) }

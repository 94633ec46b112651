package progress

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// rounding is the relative error of f that is assumed without evidence.
	rounding = 1e-13
	// mostNoise is the relative error beyond which only a probe counts: f may really jump.
	mostNoise = 1e-6
	// Evidence lapses when f has fallen by this multiple of it, for the terms of f have changed by then.
	lapse = 1e4
)

// noise is the error in f that line searches have found.
type noise struct {
	recent, worst float64
	measured      float64 // by a probe; it does not fade
	at            float64 // the lowest f when worst was found
}

// Noise returns the differences of f that mean nothing near the given value, and how far evidence may raise that.
func (m *Monitor) Noise(f float64) (level, limit float64) {
	size := math.Abs(f)
	return scalar.Greater(rounding*size, scalar.Greater(m.noise.recent, m.noise.measured)), scalar.Greater(mostNoise*size, m.noise.worst)
}

// LearnNoise keeps the level that a search has found near f.
func (m *Monitor) LearnNoise(found, f float64) {
	if m.lapsed(found, f) {
		return
	}
	// A search may tolerate more, but a wrong gradient can give such evidence too.
	n := &m.noise
	credible := max(mostNoise*math.Abs(m.lowest), n.measured)
	n.recent, n.worst, n.at = found, max(n.worst, min(found, credible)), m.lowest
}

// FadeNoise follows a search that has found no more noise than it began with.
func (m *Monitor) FadeNoise() { m.noise.recent *= 0.8 }

// lapsed reports whether the lowest f is too far below a value for the noise there to say anything.
func (m *Monitor) lapsed(level, f float64) bool { return f-m.lowest > lapse*level }

// tie is the most by which values near f may differ and mean the same.
func (m *Monitor) tie(f float64) float64 { return scalar.Greater(rounding*math.Abs(f), m.noise.worst) }

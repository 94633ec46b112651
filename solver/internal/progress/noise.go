package progress

import "math"

// rounding is the relative error of f that is assumed without evidence.
const rounding = 1e-13

// noise is the error in f that line searches have found.
type noise struct{ recent, worst float64 }

// Noise returns the differences of f that mean nothing near the given value, and
// how far evidence may raise that. A sum that cancels has errors far above
// rounding·|f|, in proportion to its terms; the fall since the start hints at their size.
func (m *Monitor) Noise(f float64) (level, limit float64) {
	size := math.Abs(f)
	return max(rounding*size, m.noise.recent), max(1e-6*size+1e-10*math.Abs(m.origin.F-f), m.noise.worst)
}

// LearnNoise keeps the level that a search has found, or lets older findings fade if that is 0.
func (m *Monitor) LearnNoise(found float64) {
	if m.noise.recent *= 0.8; found > 0 {
		m.noise = noise{found, max(m.noise.worst, found)}
	}
}

// Overtaken reports whether a rejected trial was lower than an iterate's f.
func (m *Monitor) Overtaken(f float64) bool {
	_, limit := m.Noise(f)
	return f-m.Best.F > limit
}

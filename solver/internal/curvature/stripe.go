package curvature

import "github.com/hybridcg/hybridcg/internal/vec"

// stripeLen is how many variables the kernels of a pass take in turn, so that they stay in the first cache.
const stripeLen = 512

// A stripe is the variables from lo to hi, with the last probe's step s and its change y of the gradient.
type stripe struct {
	lo, hi     int
	x, g, s, y []float64
	work       []float64
}

func (m *Meter) allocateStripe() {
	if m.scratch == nil {
		m.scratch = make([]float64, 3*min(m.space.Len(), stripeLen))
	}
}

// stripe returns the one that starts at lo. The next call overwrites its s, y and work.
func (m *Meter) stripe(lo int, probe, gProbe []float64) (v stripe) {
	b, hi := m.kernels(), min(lo+stripeLen, len(probe))
	n := hi - lo
	v.lo, v.hi, v.x, v.g = lo, hi, m.space.X()[lo:hi], m.space.G()[lo:hi]
	v.s, v.y, v.work = m.scratch[:n], m.scratch[n:2*n], m.scratch[2*n:3*n]
	b.Combine2(v.s, probe[lo:hi], v.x, 0, 1, -1, 0)
	b.Combine2(v.y, gProbe[lo:hi], v.g, 0, 1, -1, 0)
	return v
}

// freeSteps sets work to the stripe's steps, with 0 for each variable that is held.
func (v *stripe) freeSteps(b vec.Backend, steps []float64) []float64 {
	b.AtLeast(v.work, steps[v.lo:v.hi], 1, 0, 0)
	return v.work
}

func (m *Meter) kernels() vec.Backend { return m.space.Team.Backend }

// Package hessian measures the Hessian of a negative log-likelihood by differences of its gradient.
// A likelihood has a unit of its own: it rises by ½ over a standard deviation. The steps are fractions of that.
package hessian

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	stepSize  = 0.02 // in standard deviations, with the other variables held
	maxTries  = 20
	maxChange = 997  // of the step in one try
	agreement = 1e-4 // between the curvatures over a step and over half of it
)

// A Meter measures around one point.
type Meter struct {
	f             func(grad, x []float64) float64
	box           box.Box
	x, grad, work []float64
}

// At returns a Meter for the point x, where f has the gradient grad. It calls f only inside b.
func At(f func(grad, x []float64) float64, x, grad []float64, b box.Box) *Meter {
	return &Meter{f, b, slices.Clone(x), grad, make([]float64, len(x))}
}

// Row returns row j of the Hessian, with an error of fourth order in the step. It is nil if f is not finite on either side.
func (m *Meter) Row(j int) []float64 {
	step, row := m.findStep(j)
	if row == nil {
		return nil
	}
	// A loose likelihood may be far from a parabola over such a step. Shorter ones serve until they add noise.
	best, least := row, math.Inf(1)
	for range maxTries {
		step /= 2
		half := m.difference(j, step)
		if half == nil {
			break
		}
		gap := math.Abs(half[j]/row[j] - 1)
		if !(gap < least) && least < 0.1 {
			break
		}
		best, least = make([]float64, len(row)), gap
		for k := range best {
			best[k] = half[k] + (half[k]-row[k])/3
		}
		if row = half; !(gap > agreement) {
			break
		}
	}
	return best
}

// findStep returns a step of about stepSize, or the longest that it may take, and the difference over it.
func (m *Meter) findStep(j int) (step float64, row []float64) {
	size := math.Abs(m.x[j])
	lower, upper := m.box.At(j)
	shortest, longest := 0x1p-46*size, max(m.x[j]-lower, upper-m.x[j])/2
	next := 0x1p-30 * size
	if next < 0x1p-900 {
		next = 0x1p-30
	}
	for range maxTries {
		next = min(max(next, shortest), longest)
		tried := m.difference(j, next)
		if tried == nil {
			longest = next / 8
			continue
		}
		step, row = next, tried
		if next = min(stepSize/math.Sqrt(math.Abs(row[j])), maxChange*step); row[j] == 0 && size > 0 {
			next = min(next, max(size, 1)) // a variable with no effect here may overflow f far away
		}
		if next = min(max(next, shortest), longest); next <= 2*step && step <= 2*next {
			break
		}
		if next < step {
			longest = step / 2
		}
	}
	return step, row
}

// difference returns the slope at x of the parabolas through the gradient there and at two probes.
// They lie a step to either side, or one and two steps to the side that the box leaves.
func (m *Meter) difference(j int, step float64) []float64 {
	lower, upper := m.box.At(j)
	s, t := step, -step
	if below, above := m.x[j]-lower, upper-m.x[j]; step > min(below, above) {
		s = math.Copysign(step, above-below)
		t = 2 * s
	}
	s, near := m.chord(j, s)
	t, far := m.chord(j, t)
	for k := range near {
		if near[k] -= (far[k] - near[k]) * (s / (t - s)); !scalar.Finite(near[k]) {
			return nil
		}
	}
	return near
}

// chord returns the move as rounded, and the change of the gradient over it: NaN outside the domain.
func (m *Meter) chord(j int, move float64) (float64, []float64) {
	origin := m.x[j]
	m.x[j] = m.box.Clip(j, min(max(origin+move, -math.MaxFloat64), math.MaxFloat64))
	value := m.f(m.work, m.x)
	move, m.x[j] = m.x[j]-origin, origin
	slopes := make([]float64, len(m.x))
	for k := range slopes {
		if slopes[k] = (m.work[k] - m.grad[k]) / move; !scalar.Finite(value) {
			slopes[k] = math.NaN()
		} else if m.box.Fixed(k) {
			slopes[k] = 0
		}
	}
	return move, slopes
}

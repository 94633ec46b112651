package metric

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// overshoot carries a variable a little beyond its bound, so that the Space puts it exactly there.
const overshoot = 1 + 1e-9

// reduce bends the Newton step −γz at the bounds. It follows the step to the first bound, fixes that variable there,
// and aims at the model's minimum over the rest, whose inverse Hessian is a Schur complement of h; and so on.
// Clipping alone would spoil the step wherever the variables are coupled. It reports whether it fixed any.
func (m *dense) reduce(s *space.Space, gamma float64) (reduced bool) {
	n, g, z := len(m.z), s.G(), m.z
	reached, isFixed := m.y, uint64(0) // the path has got as far as −γ·reached
	clear(reached)
	for k := range n {
		first, share, target := -1, 1.0, 0.0
		for i, v := range z {
			below, above := s.Room(i)
			limit := min(max(v, -above/gamma), below/gamma)
			if g[i] == 0 && (below == 0 || above == 0) { // held
				limit = 0
			}
			if limit != v && isFixed>>i&1 == 0 {
				if t := (limit - reached[i]) / (v - reached[i]); t < share {
					first, share, target = i, t, limit*overshoot
				}
			}
		}
		if first < 0 {
			return k > 0
		}
		column := m.columns[k*n:][:n] // of the complement, over the root of its pivot
		copy(column, m.h[first*m.stride:][:n])
		for j := range k {
			earlier := m.columns[j*n:][:n]
			for i, v := range earlier {
				column[i] -= v * earlier[first]
			}
		}
		if !(column[first] > 0) {
			return true
		}
		pull, norm := (target-z[first])/column[first], 1/math.Sqrt(column[first])
		for i, v := range column {
			if isFixed>>i&1 == 0 {
				reached[i] += share * (z[i] - reached[i])
				z[i] += pull * v
			}
			column[i] = v * norm
		}
		z[first], isFixed = target, isFixed|1<<first
	}
	return true
}

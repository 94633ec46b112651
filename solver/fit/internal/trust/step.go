package trust

import (
	"math"
	"slices"
)

const (
	radiusSlack = 0.1 // how far the length of a step may miss the radius
	maxDampings = 12
)

// Step sets u to a step of at most about the given length, within lower ≤ 0 ≤ upper.
// It reports whether the radius limited the step.
func (m *Model) Step(u []float64, radius float64, lower, upper []float64) (limited bool) {
	copy(m.pinned, m.held)
	clear(m.step)
	limited = m.damp(radius)
	for solved := true; solved && m.advance(lower, upper); {
		solved = m.solve(m.lambda)
	}
	for k, j := range m.order {
		u[j] = m.step[k]
	}
	return limited
}

// damp finds the λ whose target is as long as the radius, by Newton's method on 1/‖u(λ)‖ (Moré, 1978).
func (m *Model) damp(radius float64) (limited bool) {
	previous, low := m.lambda, 0.0
	m.lambda = 0
	if m.solve(0) {
		length := math.Sqrt(Dot(m.target, m.target))
		if length <= (1+radiusSlack)*radius {
			return false
		}
		if next := m.newton(length, radius); next > 0 {
			low = next
		}
	}
	gradient := m.work[:len(m.step)]
	m.problem.Gradient(gradient)
	high := math.Sqrt(Dot(gradient, gradient)) / radius
	if m.Augmented {
		high += m.Secant.norm()
	}
	m.lambda = min(max(previous, low), high)
	for range maxDampings {
		if !(m.lambda > 0 && low <= m.lambda && m.lambda <= high) {
			m.lambda = max(high/1000, math.Sqrt(low)*math.Sqrt(high))
		}
		if !m.solve(m.lambda) {
			low, m.lambda = m.lambda, 0
			continue
		}
		length := math.Sqrt(Dot(m.target, m.target))
		if math.Abs(length-radius) <= radiusSlack*radius {
			return true
		}
		if length < radius {
			high = m.lambda
		} else {
			low = m.lambda
		}
		if next := m.newton(length, radius); next > low {
			m.lambda = next
		} else {
			m.lambda = 0
		}
	}
	m.lambda = high
	if !m.solve(high) {
		clear(m.target)
	}
	return true
}

// newton returns the next λ.
func (m *Model) newton(length, radius float64) float64 {
	v := m.work[:len(m.target)]
	for k, e := range m.target {
		v[k] = e / length
	}
	m.damped.SolveTransposed(v)
	return m.lambda + (length-radius)/radius/Dot(v, v)
}

// solve sets the target to the minimum of the model plus λ‖u‖², with each pinned variable
// at its step. It reports whether there is one.
func (m *Model) solve(lambda float64) bool {
	n := len(m.step)
	if !m.Augmented {
		m.factor(lambda)
	} else if !m.factorAugmented(lambda) {
		return false
	}
	for k := range m.target {
		m.target[k] = -m.damped.Row(k)[n]
	}
	m.damped.Solve(m.target)
	return true
}

func (m *Model) factor(lambda float64) {
	n := len(m.step)
	m.damped.Set(m.problem)
	singular := false
	for k, pinned := range m.pinned {
		if pinned && !m.held[k] {
			for i := range k + 1 {
				row := m.damped.Row(i)
				row[n] += row[k] * m.step[k]
				row[k] = 0
			}
		}
		singular = singular || !m.held[k] && m.damped.Row(k)[k] == 0
	}
	if singular { // the least damping picks the shortest of the many solutions
		lambda = max(lambda, 0x1p-600)
	}
	if lambda > 0 {
		m.damped.Damp(lambda, &m.block)
	}
}

// factorAugmented has to form AᵀA, since S may be indefinite.
func (m *Model) factorAugmented(lambda float64) bool {
	n, h := len(m.step), m.damped
	m.problem.Gram(h)
	for i := range n {
		row, secant := h.Row(i), m.Secant.row(m.order[i])
		for k := i; k < n; k++ {
			row[k] += secant[m.order[k]]
		}
		row[i] += lambda
	}
	if slices.Contains(m.pinned, true) {
		for i := range n {
			for k := i + 1; k < n; k++ {
				if row := h.Row(i); m.pinned[i] || m.pinned[k] {
					row[n] += row[k] * m.pinnedStep(k)
					h.Row(k)[n] += row[k] * m.pinnedStep(i)
					row[k] = 0
				}
			}
			if m.pinned[i] {
				h.Row(i)[i], h.Row(i)[n] = 1, 0
			}
		}
	}
	return h.Cholesky()
}

func (m *Model) pinnedStep(k int) float64 {
	if m.pinned[k] {
		return m.step[k]
	}
	return 0
}

// advance moves the step towards the target, which lowers the model all the way. If a bound
// stops it, it pins that variable and reports true.
func (m *Model) advance(lower, upper []float64) (blocked bool) {
	fraction, first, stop := 1.0, -1, 0.0
	for k, j := range m.order {
		if target := m.target[k]; !m.pinned[k] && (target < lower[j] || target > upper[j]) {
			bound := min(max(target, lower[j]), upper[j])
			if reach := (bound - m.step[k]) / (target - m.step[k]); reach <= fraction {
				fraction, first, stop = reach, k, bound
			}
		}
	}
	for k, target := range m.target {
		if !m.pinned[k] {
			m.step[k] += fraction * (target - m.step[k])
		}
	}
	if first >= 0 {
		m.pinned[first], m.step[first] = true, stop
	}
	return first >= 0
}

// Package trust minimises a model of a sum of squares within a trust region and a box.
//
// It works in scaled variables u = Dp/‖r‖, in which the sum of squares is 1 at u = 0, and
//
//	‖Au + b‖² − ‖b‖² + uᵀSu
//
// models its change. A is the triangular factor of JD⁻¹, and S estimates the part of the Hessian
// that Gauss–Newton leaves out. Nothing here has units, or depends on the number of rows.
package trust

import (
	"github.com/hybridcg/hybridcg/solver/fit/internal/qr"
)

// A Model describes the sum of squares around one point.
type Model struct {
	// Secant is S. It is used only while Augmented is set.
	Secant    Secant
	Augmented bool

	// Rank is that of the columns that are not held. ClearRank leaves out those that are near the tolerance.
	Rank, ClearRank int
	// Decrement is the fraction of the sum of squares that a Gauss–Newton step promises to remove.
	Decrement float64

	// These hold the variables in the order of pivoting.
	order   []int
	problem qr.Triangle // [A b]
	damped  qr.Triangle // the factor of the last step
	pinned  []bool      // held, or stopped by a bound in the last step
	held    []bool
	step    []float64
	target  []float64
	work    []float64

	block  qr.Block
	lambda float64
}

// New returns a Model for n variables.
func New(n int) Model {
	floats, flags := make([]float64, 3*n+1), make([]bool, 2*n)
	return Model{
		Secant: newSecant(n), order: make([]int, n), problem: qr.NewTriangle(n), damped: qr.NewTriangle(n), block: qr.NewBlock(n, n),
		pinned: flags[:n], held: flags[n:], step: floats[:n], target: floats[n : 2*n], work: floats[2*n:],
	}
}

// Reset forgets an earlier run.
func (m *Model) Reset() {
	m.Secant.Reset()
	m.Augmented, m.lambda = false, 0
}

// Set moves the model to a new point. The columns of r have norms of 1, and are to have the given lengths.
// A length of 0 holds its variable. A column within the tolerance of the others' span counts as dependent.
func (m *Model) Set(r qr.Triangle, lengths []float64, tolerance float64) {
	m.problem.Set(r)
	for j, length := range lengths {
		if length == 0 {
			m.problem.ScaleColumn(j, 0)
		}
	}
	m.Rank, m.ClearRank, m.Decrement = m.problem.Pivot(m.order, tolerance, m.work), 0, 0
	for k, j := range m.order {
		if m.problem.Row(k)[k] > 1e4*tolerance {
			m.ClearRank++
		}
		m.problem.ScaleColumn(k, lengths[j])
		m.held[k] = lengths[j] == 0
		b := m.problem.Row(k)[len(lengths)]
		m.Decrement += b * b
	}
}

// Slope returns bᵀAu, which is half the derivative of the sum of squares along u, and ‖Au‖².
func (m *Model) Slope(u []float64) (slope, curvature float64) {
	v := m.work[:len(u)]
	for k, j := range m.order {
		v[k] = u[j]
	}
	for i := range m.Rank {
		row, sum := m.problem.Row(i), 0.0
		for k := i; k < len(v); k++ {
			sum += row[k] * v[k]
		}
		slope += sum * row[len(v)]
		curvature += sum * sum
	}
	return slope, curvature
}

// Respond replaces g by the change in the last step that adding 2gᵀu to the model would cause.
func (m *Model) Respond(g []float64) {
	v := m.work[:len(g)]
	for k, j := range m.order {
		if v[k] = -g[j]; m.pinned[k] {
			v[k] = 0
		}
	}
	m.damped.SolveTransposed(v)
	m.damped.Solve(v)
	for k, j := range m.order {
		g[j] = v[k]
	}
}

// Unwhiten sets u ← A⁻¹v. Only the first Rank elements of v count.
func (m *Model) Unwhiten(u, v []float64) {
	w := m.work[:len(v)]
	copy(w, v)
	m.problem.Solve(w)
	for k, j := range m.order {
		u[j] = w[k]
	}
}

// Whiten sets v ← A⁻ᵀg, which is 0 beyond its first Rank elements.
func (m *Model) Whiten(v, g []float64) {
	for k, j := range m.order {
		v[k] = g[j]
	}
	m.problem.SolveTransposed(v)
}

// Dot returns uᵀv.
func Dot(u, v []float64) (sum float64) {
	v = v[:len(u)]
	for i, e := range u {
		sum += e * v[i]
	}
	return sum
}

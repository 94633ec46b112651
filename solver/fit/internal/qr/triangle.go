package qr

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A Triangle is [R b], with R upper triangular. It stands for the problem min ‖Ru + b‖.
type Triangle struct {
	data []float64
	n    int
}

// NewTriangle returns a zero Triangle for n variables.
func NewTriangle(n int) Triangle { return Triangle{make([]float64, n*(n+1)), n} }

// Row returns row i of R, with its zeros, and then bᵢ.
func (t Triangle) Row(i int) []float64 { return t.data[i*(t.n+1):][:t.n+1] }

// Set copies a Triangle of the same size.
func (t Triangle) Set(from Triangle) { copy(t.data, from.data) }

// ScaleColumn multiplies column j of R.
func (t Triangle) ScaleColumn(j int, factor float64) {
	for at := j; at <= j*(t.n+2); at += t.n + 1 {
		t.data[at] *= factor
	}
}

func (t Triangle) columnNorm(j int) float64 {
	sum := 0.0
	for at := j; at <= j*(t.n+2); at += t.n + 1 {
		sum += t.data[at] * t.data[at]
	}
	return math.Sqrt(sum)
}

// absorb adds the block's rows to the problem, and destroys them. Column j of the block has
// height + j·growth rows. The diagonal of R must not be negative, and stays so.
func (t Triangle) absorb(b *Block, height, growth int) {
	for j := range t.n {
		v, row := b.column(j, height+j*growth), t.Row(j)[j:]
		products := b.multiply(j, v)
		if products[0] < 0x1p-1000 {
			continue
		}
		// The reflection's vector is (α + β, v).
		alpha := row[0]
		beta := math.Sqrt(alpha*alpha + products[0])
		inverse, tau := 1/beta, 1/(alpha+beta)
		row[0] = beta
		for k := 1; k < len(row); k++ {
			old := row[k]
			row[k] = (alpha*old + products[k]) * inverse
			products[k] = (old + row[k]) * tau
		}
		if j+1 < t.n {
			b.subtract(j+1, products[1:], v)
		}
	}
}

// Damp adds λ‖u‖² to the problem. It needs a Block of n rows to work in.
func (t Triangle) Damp(lambda float64, work *Block) {
	clear(work.data)
	root := math.Sqrt(lambda)
	for j := range t.n {
		work.data[j*work.stride+j] = root
	}
	t.absorb(work, 1, 1)
}

// Solve sets v ← R⁻¹v. A row with 0 on the diagonal gives 0.
func (t Triangle) Solve(v []float64) {
	for i := t.n - 1; i >= 0; i-- {
		row, sum := t.Row(i)[:len(v)], v[i]
		for j := i + 1; j < len(v); j++ {
			sum -= row[j] * v[j]
		}
		if v[i] = 0; row[i] != 0 {
			v[i] = sum * (1 / row[i]) // the division need not wait for the sum
		}
	}
}

// SolveTransposed sets v ← R⁻ᵀv. A row with 0 on the diagonal gives 0.
func (t Triangle) SolveTransposed(v []float64) {
	for i := range v {
		row, e := t.Row(i)[:len(v)], 0.0
		if row[i] != 0 {
			e = v[i] * (1 / row[i])
		}
		v[i] = e
		for j := i + 1; j < len(v); j++ {
			v[j] -= row[j] * e
		}
	}
}

// Gradient sets g ← Rᵀb.
func (t Triangle) Gradient(g []float64) {
	clear(g)
	for i := range g {
		row := t.Row(i)
		for j := i; j < len(g); j++ {
			g[j] += row[j] * row[t.n]
		}
	}
}

// Gram sets the upper half of h to that of RᵀR, and its last column to Rᵀb.
func (t Triangle) Gram(h Triangle) {
	clear(h.data)
	for k := range t.n {
		row := t.Row(k)
		for i := k; i < t.n; i++ {
			axpy(h.Row(i)[i:], row[i:], row[i])
		}
	}
}

// Cholesky undoes Gram, in place. It reports whether the matrix was positive definite.
func (t Triangle) Cholesky() bool {
	for k := range t.n {
		row := t.Row(k)
		if !(row[k] > 0) {
			return false
		}
		inverse := 1 / math.Sqrt(row[k])
		for j := k; j < len(row); j++ {
			row[j] *= inverse
		}
		for i := k + 1; i < t.n; i++ {
			axpy(t.Row(i)[i:], row[i:], -row[i])
		}
	}
	return true
}

// axpy sets y ← y + αx. A call of a kernel does not pay on a few elements.
func axpy(y, x []float64, alpha float64) {
	if len(x) > 12 {
		vec.Active.Axpy(y, x, alpha)
		return
	}
	y = y[:len(x)]
	for i, e := range x {
		y[i] += alpha * e
	}
}

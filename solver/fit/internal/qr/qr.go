// Package qr reduces a tall least-squares problem to a small triangular one by Householder reflections.
// It never forms Q, nor JᵀJ, which would square the condition number.
package qr

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Norms between these two have squares, and products, far from overflow and underflow.
const tiny, huge = 0x1p-300, 0x1p300

// A Factorization reduces [J r] to [R Qᵀr]. It takes the rows in blocks that fit the first cache.
type Factorization struct {
	// R holds [R Qᵀr], but with each column of R divided by its norm.
	R Triangle
	// Norms are those of the columns of J. Some are NaN or +Inf if J is not finite.
	Norms []float64

	block  Block
	factor []float64 // a power of two for each column, which keeps its squares in range
}

// New returns a Factorization for a J of the given size.
func New(rows, n int) Factorization {
	height := min(rows, max(2048/(n+1)&^31, 64))
	f := Factorization{R: NewTriangle(n), Norms: make([]float64, n), block: NewBlock(height, n), factor: make([]float64, n)}
	f.Reset()
	return f
}

// Reset forgets the sizes of earlier columns.
func (f *Factorization) Reset() {
	for j := range f.factor {
		f.factor[j] = 1
	}
}

// Factor reduces [WJ r/norm], where jac holds J by rows and W has the given diagonal, or is I if that is nil.
func (f *Factorization) Factor(jac, weights, r []float64, norm float64) {
	f.reduce(jac, weights, r, norm)
	if f.rescale(jac, weights) {
		f.reduce(jac, weights, r, norm)
	}
	for j, length := range f.Norms {
		if length > 0 {
			f.R.ScaleColumn(j, 1/length)
		}
		f.Norms[j] /= f.factor[j]
	}
}

func (f *Factorization) reduce(jac, weights, r []float64, norm float64) {
	n := len(f.Norms)
	clear(f.R.data)
	for top := 0; top < len(r); top += f.block.height {
		height := min(f.block.height, len(r)-top)
		f.block.transpose(jac[top*n:][:height*n], height)
		for j, factor := range f.factor {
			column := f.block.column(j, height)
			if weights != nil {
				vec.Active.Mul(column, column, weights[top:][:height])
			}
			if factor != 1 {
				vec.Active.Scale(column, column, factor)
			}
		}
		vec.Active.Scale(f.block.column(n, height), r[top:][:height], 1/max(norm, 0x1p-1022))
		f.R.absorb(&f.block, height, 0)
	}
	for j := range f.Norms {
		f.Norms[j] = f.R.columnNorm(j)
	}
}

// rescale finds a new factor for each column whose norm is out of range, and reports whether any changed.
func (f *Factorization) rescale(jac, weights []float64) (changed bool) {
	n := len(f.Norms)
	for j, length := range f.Norms {
		if tiny < length && length < huge {
			continue
		}
		largest := 0.0
		for i := range len(jac) / n {
			element := jac[i*n+j]
			if weights != nil {
				element *= weights[i]
			}
			largest = max(largest, math.Abs(element))
		}
		if largest > 0 && largest <= math.MaxFloat64 {
			_, exponent := math.Frexp(largest)
			f.factor[j], changed = math.Ldexp(1, min(-exponent, 1000)), true
		}
	}
	return changed
}

// Norm returns ‖v‖₂ without overflow or underflow.
func Norm(v []float64) float64 {
	norm := math.Sqrt(vec.Active.SumSquares(v))
	if tiny < norm && norm < huge || math.IsNaN(norm) {
		return norm
	}
	largest := vec.Active.AbsMax(v)
	if largest == 0 || math.IsInf(largest, 1) {
		return largest
	}
	sum := 0.0
	for _, e := range v {
		sum += (e / largest) * (e / largest)
	}
	return largest * math.Sqrt(sum)
}

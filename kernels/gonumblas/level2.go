package gonumblas

import (
	"math"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// The smallest matrices for which a kernel beats gonum.
const (
	minMatrix  = 200 // elements
	minDgerRow = 8   // columns
)

// Dgemv sets y ← αAx + βy, or y ← αAᵀx + βy, for an m×n matrix A. With β = 0 it
// ignores what y held, and with α = 0 it reads neither A nor x.
func (impl Implementation) Dgemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	if m*n < minMatrix || !simd() {
		fallback.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
		return
	}
	lenX, lenY := n, m
	transposed := tA == blas.Trans || tA == blas.ConjTrans
	if transposed {
		lenX, lenY = m, n
	}
	ours := (transposed || tA == blas.NoTrans) && dense(lenX, x, incX) && dense(lenY, y, incY) &&
		suits(m, n, alpha, a, lda) && !math.IsNaN(beta) &&
		disjoint(y[:lenY], x[:lenX]) && disjoint(y[:lenY], a[:(m-1)*lda+n])
	if !ours {
		fallback.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
		return
	}
	x, y = x[:lenX], y[:lenY]
	if beta == 0 {
		clear(y)
	} else if beta != 1 {
		impl.Dscal(lenY, beta, y, 1)
	}
	if transposed {
		forRows(lda).MulTransVec(a, lda, x, y, alpha)
	} else {
		vec.Active.MulVec(a, lda, y, x, alpha)
	}
}

// Dger sets A ← A + αxyᵀ for an m×n matrix A. With α = 0 it leaves A alone.
func (Implementation) Dger(m, n int, alpha float64, x []float64, incX int, y []float64, incY int, a []float64, lda int) {
	ours := m*n >= minMatrix && n >= minDgerRow && simd() &&
		dense(m, x, incX) && dense(n, y, incY) && suits(m, n, alpha, a, lda) &&
		disjoint(x[:m], a[:(m-1)*lda+n]) && disjoint(y[:n], a[:(m-1)*lda+n])
	if !ours {
		fallback.Dger(m, n, alpha, x, incX, y, incY, a, lda)
		return
	}
	forRows(lda).RankOne(a, lda, x[:m], y[:n], alpha)
}

// forRows returns the backend for an update from rows lda apart. Unless
// they are whole cache lines, every 64-byte access would straddle two, and AVX2 is faster.
func forRows(lda int) vec.Backend {
	if lda%8 != 0 {
		return min(vec.Active, vec.AVX2)
	}
	return vec.Active
}

// suits reports whether a kernel should take αA. An infinite α gives NaN or not
// by the order of operations, so gonum's order decides.
func suits(m, n int, alpha float64, a []float64, lda int) bool {
	return alpha != 0 && !math.IsInf(alpha, 0) && vec.HoldsMatrix(a, lda, m, n)
}

package gonumblas

import (
	"math"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// Dgemv sets y ← αAx + βy, or y ← αAᵀx + βy, for an m×n matrix A. With β = 0 it
// ignores what y held, and with α = 0 it reads neither A nor x.
func (impl Implementation) Dgemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	lenX, lenY := n, m
	transposed := tA == blas.Trans || tA == blas.ConjTrans
	if transposed {
		lenX, lenY = m, n
	}
	// The usual call goes straight to a kernel. The way through gemv takes 25 ns more.
	usual := gemvGains(m, n) && simd() && (tA == blas.NoTrans || transposed) && suits(alpha) && !math.IsNaN(beta) &&
		dense(lenX, x, incX) && dense(lenY, y, incY) && vec.HoldsMatrix(a, lda, m, n) &&
		disjoint(y[:lenY], x[:lenX]) && disjoint(y[:lenY], a[:(m-1)*lda+n])
	if !usual {
		if !gatherGains(m, n) || !gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY) {
			fallback.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
		}
		return
	}
	x, y = x[:lenX], y[:lenY]
	if beta == 0 {
		clear(y)
	} else if beta != 1 {
		impl.Dscal(lenY, beta, y, 1)
	}
	if tA == blas.NoTrans {
		vec.Active.MulVec(a, lda, y, x, alpha)
	} else {
		matmul.ForRows(8*lda).MulTransVec(a, lda, x, y, alpha)
	}
}

// Sgemv is Dgemv in single precision.
func (Implementation) Sgemv(tA blas.Transpose, m, n int, alpha float32, a []float32, lda int, x []float32, incX int, beta float32, y []float32, incY int) {
	if !gemvGains(m, n) || !gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY) {
		fallback.Sgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
	}
}

// gemv reports whether it took the call. So do the other generic routines.
func gemv[T vec.Float](tA blas.Transpose, m, n int, alpha T, a []T, lda int, x []T, incX int, beta T, y []T, incY int) bool {
	if tA != blas.NoTrans {
		m, n = n, m
	}
	var A matmul.Matrix[T]
	if !simd() || !suits(alpha) || math.IsNaN(float64(beta)) || !view(&A, tA, m, n, a, lda) || !strided(n, x, incX) || !strided(m, y, incY) {
		return false
	}
	if out := vectorRegion(m, y, incY); !out.apart(vectorRegion(n, x, incX)) || !out.apart(matrixRegion(&A)) {
		return false
	}
	matmul.MulVec(alpha, &A, x, incX, beta, y, incY)
	return true
}

// Dger sets A ← A + αxyᵀ for an m×n matrix A. With α = 0 it leaves A alone.
func (Implementation) Dger(m, n int, alpha float64, x []float64, incX int, y []float64, incY int, a []float64, lda int) {
	usual := gerGains(m, n) && simd() && suits(alpha) && dense(m, x, incX) && dense(n, y, incY) && vec.HoldsMatrix(a, lda, m, n) &&
		disjoint(x[:m], a[:(m-1)*lda+n]) && disjoint(y[:n], a[:(m-1)*lda+n])
	if usual {
		matmul.ForRows(8*lda).RankOne(a, lda, x[:m], y[:n], alpha)
	} else if !gatherGains(m, n) || !ger(m, n, alpha, x, incX, y, incY, a, lda) {
		fallback.Dger(m, n, alpha, x, incX, y, incY, a, lda)
	}
}

func ger(m, n int, alpha float64, x []float64, incX int, y []float64, incY int, a []float64, lda int) bool {
	var A matmul.Matrix[float64]
	if !simd() || !suits(alpha) || !view(&A, blas.NoTrans, m, n, a, lda) || !strided(m, x, incX) || !strided(n, y, incY) {
		return false
	}
	if out := matrixRegion(&A); !out.apart(vectorRegion(m, x, incX)) || !out.apart(vectorRegion(n, y, incY)) {
		return false
	}
	matmul.RankOne(alpha, x, incX, y, incY, &A)
	return true
}

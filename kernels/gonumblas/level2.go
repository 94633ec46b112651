package gonumblas

import (
	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// Dgemv sets y ← αAx + βy, or y ← αAᵀx + βy, for an m×n matrix A. With β = 0 it
// ignores what y held, and with α = 0 it reads neither A nor x.
func (Implementation) Dgemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	if !gemvGains(m, n) || !gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY) {
		fallback.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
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
	if !simd() || !suits(alpha) || beta != beta || !view(&A, tA, m, n, a, lda) || !strided(n, x, incX) || !strided(m, y, incY) {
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
	if !gerGains(m, n) || !ger(m, n, alpha, x, incX, y, incY, a, lda) {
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

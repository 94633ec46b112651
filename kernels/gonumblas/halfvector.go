package gonumblas

import (
	"math"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// Dsymv sets y ← αAx + βy for a symmetric A. With β = 0 it ignores what y held.
func (Implementation) Dsymv(ul blas.Uplo, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	inlined(func() {
		if !symvGains(n) || !symv(ul, n, alpha, a, lda, x, incX, beta, y, incY) {
			fallback.Dsymv(ul, n, alpha, a, lda, x, incX, beta, y, incY)
		}
	})
}

// Ssymv is Dsymv in single precision.
func (Implementation) Ssymv(ul blas.Uplo, n int, alpha float32, a []float32, lda int, x []float32, incX int, beta float32, y []float32, incY int) {
	inlined(func() {
		if !symvGains(n) || !symv(ul, n, alpha, a, lda, x, incX, beta, y, incY) {
			fallback.Ssymv(ul, n, alpha, a, lda, x, incX, beta, y, incY)
		}
	})
}

func symv[T vec.Float](ul blas.Uplo, n int, alpha T, a []T, lda int, x []T, incX int, beta T, y []T, incY int) bool {
	var A matmul.Triangle[T]
	if !suits(alpha) || math.IsNaN(float64(beta)) || !strided(n, x, incX) ||
		!viewBeside(&A, ul, blas.NoTrans, blas.NonUnit, n, a, lda, y, incY) || !vectorRegion(n, y, incY).apart(vectorRegion(n, x, incX)) {
		return false
	}
	matmul.MulSymmetricVec(alpha, &A, x, incX, beta, y, incY)
	return true
}

// Dtrmv sets x ← Ax for a triangular A, transposed or not.
func (Implementation) Dtrmv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []float64, lda int, x []float64, incX int) {
	inlined(func() {
		if !trmvGains(n) || !trmv(ul, tA, d, n, a, lda, x, incX) {
			fallback.Dtrmv(ul, tA, d, n, a, lda, x, incX)
		}
	})
}

// Strmv is Dtrmv in single precision.
func (Implementation) Strmv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []float32, lda int, x []float32, incX int) {
	inlined(func() {
		if !trmvGains(n) || !trmv(ul, tA, d, n, a, lda, x, incX) {
			fallback.Strmv(ul, tA, d, n, a, lda, x, incX)
		}
	})
}

func trmv[T vec.Float](ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []T, lda int, x []T, incX int) bool {
	var A matmul.Triangle[T]
	taken := viewBeside(&A, ul, tA, d, n, a, lda, x, incX)
	if taken {
		A.MulVec(x, incX)
	}
	return taken
}

// Dtrsv sets x ← A⁻¹x for a triangular A, transposed or not.
func (Implementation) Dtrsv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []float64, lda int, x []float64, incX int) {
	inlined(func() {
		if !trsvGains(d, n) || !trsv(ul, tA, d, n, a, lda, x, incX) {
			fallback.Dtrsv(ul, tA, d, n, a, lda, x, incX)
		}
	})
}

// Strsv is Dtrsv in single precision.
func (Implementation) Strsv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []float32, lda int, x []float32, incX int) {
	inlined(func() {
		if !trsvGains(d, n) || !trsv(ul, tA, d, n, a, lda, x, incX) {
			fallback.Strsv(ul, tA, d, n, a, lda, x, incX)
		}
	})
}

func trsv[T vec.Float](ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []T, lda int, x []T, incX int) bool {
	var A matmul.Triangle[T]
	taken := viewBeside(&A, ul, tA, d, n, a, lda, x, incX)
	if taken {
		A.SolveVec(x, incX)
	}
	return taken
}

// viewBeside is viewTriangle, and also checks an output vector.
func viewBeside[T vec.Float](t *matmul.Triangle[T], ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []T, lda int, out []T, inc int) bool {
	return simd() && viewTriangle(t, ul, tA, d, n, a, lda) && strided(n, out, inc) && vectorRegion(n, out, inc).apart(matrixRegion(&t.Matrix))
}

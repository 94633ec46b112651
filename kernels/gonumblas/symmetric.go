package gonumblas

import (
	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// Dsymm sets C ← αAB + βC, or C ← αBA + βC, for a symmetric A.
func (Implementation) Dsymm(s blas.Side, ul blas.Uplo, m, n int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	inlined(func() {
		if !sideGains(s, m, n) || !symm(s, ul, m, n, alpha, a, lda, b, ldb, beta, c, ldc) {
			fallback.Dsymm(s, ul, m, n, alpha, a, lda, b, ldb, beta, c, ldc)
		}
	})
}

// Ssymm is Dsymm in single precision.
func (Implementation) Ssymm(s blas.Side, ul blas.Uplo, m, n int, alpha float32, a []float32, lda int, b []float32, ldb int, beta float32, c []float32, ldc int) {
	inlined(func() {
		if !sideGains(s, m, n) || !symm(s, ul, m, n, alpha, a, lda, b, ldb, beta, c, ldc) {
			fallback.Ssymm(s, ul, m, n, alpha, a, lda, b, ldb, beta, c, ldc)
		}
	})
}

func symm[T vec.Float](s blas.Side, ul blas.Uplo, m, n int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int) bool {
	t, m, n := fromLeft(s, m, n)
	if !simd() || !suits(alpha) {
		return false
	}
	var A matmul.Triangle[T]
	var B, C matmul.Matrix[T]
	if !viewTriangle(&A, ul, blas.NoTrans, blas.NonUnit, m, a, lda) || !view(&B, t, m, n, b, ldb) || !view(&C, t, m, n, c, ldc) ||
		!apart(&C, &A.Matrix) || !apart(&C, &B) {
		return false
	}
	if !matmul.Modest(alpha) && (!A.Defers(alpha) || !B.Defers(alpha)) {
		return false
	}
	matmul.MulSymmetric(alpha, A, B, beta, C)
	return true
}

// Dsyrk sets a half of C to that of αAAᵀ + βC, or of αAᵀA + βC.
func (Implementation) Dsyrk(ul blas.Uplo, t blas.Transpose, n, k int, alpha float64, a []float64, lda int, beta float64, c []float64, ldc int) {
	inlined(func() {
		if !rankGains(t, n, k) || !syrk(ul, t, n, k, alpha, a, lda, beta, c, ldc) {
			fallback.Dsyrk(ul, t, n, k, alpha, a, lda, beta, c, ldc)
		}
	})
}

// Ssyrk is Dsyrk in single precision.
func (Implementation) Ssyrk(ul blas.Uplo, t blas.Transpose, n, k int, alpha float32, a []float32, lda int, beta float32, c []float32, ldc int) {
	inlined(func() {
		if !rankGains(t, n, k) || !syrk(ul, t, n, k, alpha, a, lda, beta, c, ldc) {
			fallback.Ssyrk(ul, t, n, k, alpha, a, lda, beta, c, ldc)
		}
	})
}

func syrk[T vec.Float](ul blas.Uplo, t blas.Transpose, n, k int, alpha T, a []T, lda int, beta T, c []T, ldc int) bool {
	if !simd() || !suits(alpha) {
		return false
	}
	var A matmul.Matrix[T]
	var C matmul.Triangle[T]
	if !viewTriangle(&C, ul, blas.NoTrans, blas.NonUnit, n, c, ldc) || !viewFactor(&A, t, k, alpha, a, lda, &C) {
		return false
	}
	if ul == blas.Lower && t != blas.NoTrans && beta == 0 && !C.Finite() {
		return false // in this one case gonum multiplies C by 0
	}
	matmul.MulInto(alpha, A, A.T(), beta, C)
	return true
}

// Dsyr2k sets a half of C to that of α(ABᵀ + BAᵀ) + βC, or of α(AᵀB + BᵀA) + βC.
func (Implementation) Dsyr2k(ul blas.Uplo, t blas.Transpose, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	inlined(func() {
		if !rankGains(t, n, k) || !syr2k(ul, t, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
			fallback.Dsyr2k(ul, t, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		}
	})
}

// Ssyr2k is Dsyr2k in single precision.
func (Implementation) Ssyr2k(ul blas.Uplo, t blas.Transpose, n, k int, alpha float32, a []float32, lda int, b []float32, ldb int, beta float32, c []float32, ldc int) {
	inlined(func() {
		if !rankGains(t, n, k) || !syr2k(ul, t, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
			fallback.Ssyr2k(ul, t, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		}
	})
}

func syr2k[T vec.Float](ul blas.Uplo, t blas.Transpose, n, k int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int) bool {
	if !simd() || !suits(alpha) {
		return false
	}
	var A, B matmul.Matrix[T]
	var C matmul.Triangle[T]
	if !viewTriangle(&C, ul, blas.NoTrans, blas.NonUnit, n, c, ldc) || !viewFactor(&A, t, k, alpha, a, lda, &C) || !viewFactor(&B, t, k, alpha, b, ldb, &C) {
		return false
	}
	matmul.MulInto(alpha, A, B.T(), beta, C)
	matmul.MulInto(alpha, B, A.T(), 1, C)
	return true
}

// viewFactor is view for a factor of a rank-k update of c. Gonum skips the zeros of
// a transposed one, and multiplies it by α first.
func viewFactor[T vec.Float](x *matmul.Matrix[T], t blas.Transpose, k int, alpha T, data []T, ld int, c *matmul.Triangle[T]) bool {
	return view(x, t, c.Rows, k, data, ld) && apart(&c.Matrix, x) &&
		(t == blas.NoTrans || x.Finite() && (matmul.Modest(alpha) || x.Defers(alpha)))
}

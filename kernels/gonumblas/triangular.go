package gonumblas

import (
	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// Dtrsm sets B ← αA⁻¹B, or B ← αBA⁻¹, for a triangular A, transposed or not.
func (Implementation) Dtrsm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float64, a []float64, lda int, b []float64, ldb int) {
	inlined(func() {
		if !sideGains(s, m, n) || !trsm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb) {
			fallback.Dtrsm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb)
		}
	})
}

// Strsm is Dtrsm in single precision.
func (Implementation) Strsm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float32, a []float32, lda int, b []float32, ldb int) {
	inlined(func() {
		if !sideGains(s, m, n) || !trsm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb) {
			fallback.Strsm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb)
		}
	})
}

// Dtrmm sets B ← αAB, or B ← αBA, for a triangular A, transposed or not.
func (Implementation) Dtrmm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float64, a []float64, lda int, b []float64, ldb int) {
	inlined(func() {
		if !sideGains(s, m, n) || !trmm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb) {
			fallback.Dtrmm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb)
		}
	})
}

// Strmm is Dtrmm in single precision.
func (Implementation) Strmm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float32, a []float32, lda int, b []float32, ldb int) {
	inlined(func() {
		if !sideGains(s, m, n) || !trmm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb) {
			fallback.Strmm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb)
		}
	})
}

// trsm and trmm rely on matmul to decline the operands on which gonum's skipping of zeros shows.
func trsm[T vec.Float](s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha T, a []T, lda int, b []T, ldb int) bool {
	var A matmul.Triangle[T]
	var B matmul.Matrix[T]
	if !suits(alpha) || !viewFromLeft(&A, &B, s, ul, tA, d, m, n, a, lda, b, ldb) {
		return false
	}
	if matmul.Modest(alpha) || s == blas.Right || tA == blas.NoTrans {
		return matmul.Solve(alpha, A, B)
	}
	// In this one case gonum applies α last.
	solved := matmul.Solve(1, A, B)
	if solved {
		B.Scale(alpha)
	}
	return solved
}

func trmm[T vec.Float](s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha T, a []T, lda int, b []T, ldb int) bool {
	var A matmul.Triangle[T]
	var B matmul.Matrix[T]
	return suits(alpha) && viewFromLeft(&A, &B, s, ul, tA, d, m, n, a, lda, b, ldb) &&
		(matmul.Modest(alpha) || A.Defers(alpha) && B.Defers(alpha)) && matmul.MulTriangle(alpha, A, B)
}

// viewFromLeft sets t and x so that t acts on x from the left. It reports whether the
// call is valid, and one for the kernels.
func viewFromLeft[T vec.Float](t *matmul.Triangle[T], x *matmul.Matrix[T],
	s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, a []T, lda int, b []T, ldb int) bool {
	tB, m, n := fromLeft(s, m, n)
	if !simd() || !viewTriangle(t, ul, tA, d, m, a, lda) || !view(x, tB, m, n, b, ldb) || !apart(x, &t.Matrix) {
		return false
	}
	if s == blas.Right {
		*t = t.T()
	}
	return true
}

package gonumblas

import (
	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// Gonum skips most terms that have a factor of 0, where a tile would turn an infinite
// or NaN partner into NaN. A call in which that can happen goes to gonum. So does one in
// which gonum multiplies an operand by α first, and thereby keeps the sums in range.

// Dgemm sets C ← αAB + βC, with A and B transposed or not. With β = 0 it ignores
// what C held. A large product runs on up to GOMAXPROCS goroutines.
func (Implementation) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	if !gemmGains(tA, tB, m, n, k) || !gemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
		fallback.Dgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
	}
}

// Sgemm is Dgemm in single precision.
func (Implementation) Sgemm(tA, tB blas.Transpose, m, n, k int, alpha float32, a []float32, lda int, b []float32, ldb int, beta float32, c []float32, ldc int) {
	if !gemmGains(tA, tB, m, n, k) || !gemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
		fallback.Sgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
	}
}

func gemm[T vec.Float](tA, tB blas.Transpose, m, n, k int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int) bool {
	p := matmul.Product[T]{Alpha: alpha, Beta: beta}
	if !simd() || !suits(alpha) || !view(&p.A, tA, m, k, a, lda) || !view(&p.B, tB, k, n, b, ldb) ||
		!view(&p.C, blas.NoTrans, m, n, c, ldc) || !apart(&p.C, &p.A) || !apart(&p.C, &p.B) {
		return false
	}
	switch {
	case tA == blas.NoTrans && tB != blas.NoTrans: // gonum skips nothing, and applies α last
	case !matmul.Modest(alpha) && (!p.A.Defers(alpha) || !p.B.Defers(alpha)):
		return false
	case beta == 0:
		// Each element of B goes into the first row of C, and gonum can start afresh.
		p.Run()
		return matmul.Finite(c[:n]) || p.B.Finite()
	case 8*m <= n && p.A.NonZero(alpha): // the cheaper test
	case !p.B.Finite():
		return false
	}
	p.Run()
	return true
}

package gonumblas

import (
	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/matmul/plain"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// Gonum skips most terms that have a factor of 0, where a tile would turn an infinite
// or NaN partner into NaN. A call in which that can happen goes to gonum. So does one in
// which gonum multiplies an operand by α first, and thereby keeps the sums in range.

// Dgemm sets C ← αAB + βC, with A and B transposed or not. With β = 0 it ignores
// what C held. A large product runs on up to GOMAXPROCS goroutines.
func (Implementation) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	inlined(func() {
		var taken bool
		switch gemmRoute(tA, tB, m, n, k, beta != 0) {
		case inPlainGo:
			taken = plainGemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		case onTiles:
			taken = gemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		}
		if !taken {
			fallback.Dgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		}
	})
}

// Sgemm is Dgemm in single precision.
func (Implementation) Sgemm(tA, tB blas.Transpose, m, n, k int, alpha float32, a []float32, lda int, b []float32, ldb int, beta float32, c []float32, ldc int) {
	inlined(func() {
		var taken bool
		switch gemmRoute(tA, tB, m, n, k, beta != 0) {
		case inPlainGo:
			taken = plainGemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		case onTiles:
			taken = gemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		}
		if !taken {
			fallback.Sgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
		}
	})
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

// plainGemm spares a tiny product the setting up of a tile.
func plainGemm[T vec.Float](tA, tB blas.Transpose, m, n, k int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int) bool {
	A, sizeA := plainView(tA, m, k, a, lda)
	B, sizeB := plainView(tB, k, n, b, ldb)
	C, sizeC := plainView(blas.NoTrans, m, n, c, ldc)
	if sizeA == 0 || sizeB == 0 || sizeC == 0 || !simd() || !matmul.Modest(alpha) ||
		!disjoint(c[:sizeC], a[:sizeA]) || !disjoint(c[:sizeC], b[:sizeB]) {
		return false
	}
	skips := tA != blas.NoTrans || tB == blas.NoTrans
	if skips && beta != 0 && 0*plain.Sum(k, n, B) != 0 {
		return false
	}
	return plain.Mul(m, n, k, alpha, A, B, beta, C) || beta != 0 // with β = 0 gonum can start afresh
}

// plainView is view for the plain loops. It returns how many elements of data the
// matrix spans, or 0 if it is invalid or empty.
func plainView[T vec.Float](t blas.Transpose, rows, cols int, data []T, ld int) (x plain.Matrix[T], size int) {
	x = plain.MatrixOf(data, ld, 1)
	if t == blas.Trans || t == blas.ConjTrans {
		x, rows, cols = x.T(), cols, rows
	} else if t != blas.NoTrans {
		return x, 0
	}
	if !vec.HoldsMatrix(data, ld, rows, cols) {
		return x, 0
	}
	return x, (rows-1)*ld + cols
}

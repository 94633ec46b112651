package gonumblas

import (
	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// dense reports whether x holds n ≥ 1 elements side by side.
func dense[T vec.Float](n int, x []T, inc int) bool { return inc == 1 && uint(n-1) < uint(len(x)) }

// strided reports whether x holds n ≥ 1 elements that are inc ≥ 1 apart.
func strided[T vec.Float](n int, x []T, inc int) bool { return vec.HoldsMatrix(x, inc, n, 1) }

// walks reports whether a loop of ours may take the vector.
func walks(n int, x []float64, inc int) bool { return simd() && strided(n, x, inc) }

// suits reports whether a kernel should take α. Where it is not finite, NaN comes or
// not by the order of operations, so gonum's order decides.
func suits[T vec.Float](alpha T) bool { return alpha != 0 && 0*alpha == 0 }

// view sets x to the rows×cols matrix that data holds, or whose transpose it holds.
// It reports whether the arguments are valid and the matrix is not empty.
func view[T vec.Float](x *matmul.Matrix[T], t blas.Transpose, rows, cols int, data []T, ld int) bool {
	x.Data, x.Rows, x.Cols = data, rows, cols
	if t == blas.NoTrans {
		x.RowStep, x.ColStep = ld, 1
		return vec.HoldsMatrix(data, ld, rows, cols)
	}
	x.RowStep, x.ColStep = 1, ld
	return (t == blas.Trans || t == blas.ConjTrans) && vec.HoldsMatrix(data, ld, cols, rows)
}

// viewTriangle is view for a half of an n×n matrix.
func viewTriangle[T vec.Float](x *matmul.Triangle[T], ul blas.Uplo, t blas.Transpose, d blas.Diag, n int, data []T, ld int) bool {
	x.Upper, x.Unit = (ul == blas.Upper) == (t == blas.NoTrans), d == blas.Unit
	return (ul == blas.Upper || ul == blas.Lower) && (x.Unit || d == blas.NonUnit) && view(&x.Matrix, t, n, n, data, ld)
}

// fromLeft turns BA into (AᵀBᵀ)ᵀ. It returns how to view the m×n matrix B, and the
// size of that view. An invalid side gives an invalid view.
func fromLeft(s blas.Side, m, n int) (t blas.Transpose, rows, cols int) {
	switch s {
	case blas.Left:
		return blas.NoTrans, m, n
	case blas.Right:
		return blas.Trans, n, m
	}
	return 0, 0, 0
}

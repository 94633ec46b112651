package gonumblas

import (
	"math"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/matmul/plain"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// onStack is the longest strided vector that Dgemv and Dger copy whole. Calls with such
// vectors, or dense ones, go straight to a kernel: the way through matmul takes 25 ns more.
const onStack = 64

// direct reports whether x is valid, and dense or short enough to copy.
func direct(n int, x []float64, inc int) bool {
	return dense(n, x, inc) || n <= onStack && strided(n, x, inc)
}

// gathered copies a strided vector to the buffer.
func gathered(buffer *[onStack]float64, n int, x []float64, inc int) []float64 {
	plain.Copy(n, plain.VectorOf(x, inc), plain.VectorOf(buffer[:n], 1))
	return buffer[:n]
}

// Dgemv sets y ← αAx + βy, or y ← αAᵀx + βy, for an m×n matrix A. With β = 0 it
// ignores what y held, and with α = 0 it reads neither A nor x.
func (Implementation) Dgemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	inlined(func() {
		var taken bool
		switch {
		case !level2Gains(m, n): // a call of its own, so that it need not save the arguments first
			fallback.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
			return
		case incX == 1 && incY == 1:
			taken = denseGemv(tA, m, n, alpha, a, lda, x, beta, y)
		case stridedGemvGains(tA != blas.NoTrans, m, n, incY):
			taken = stridedGemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
		}
		if !taken {
			fallback.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
		}
	})
}

// lengths returns those of x and y in a gemv. They are 0 if tA is invalid.
func lengths(tA blas.Transpose, m, n int) (lenX, lenY int) {
	switch tA {
	case blas.NoTrans:
		return n, m
	case blas.Trans, blas.ConjTrans:
		return m, n
	}
	return 0, 0
}

func denseGemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, beta float64, y []float64) bool {
	lenX, lenY := lengths(tA, m, n)
	usual := simd() && suits(alpha) && !math.IsNaN(beta) && vec.HoldsMatrix(a, lda, m, n) && dense(lenX, x, 1) && dense(lenY, y, 1) &&
		disjoint(y[:lenY], x[:lenX]) && disjoint(y[:lenY], span(a, m, n, lda))
	if !usual {
		return gemv(tA, m, n, alpha, a, lda, x, 1, beta, y, 1)
	}
	x, y = x[:lenX], y[:lenY]
	if beta == 0 {
		clear(y)
	} else if beta != 1 {
		vec.Active.Scale(y, y, beta)
	}
	if tA == blas.NoTrans {
		vec.Active.MulVec(a, lda, y, x, alpha)
	} else {
		matmul.ForRows(8*lda).MulTransVec(a, lda, x, y, alpha)
	}
	return true
}

// stridedGemv keeps the checks and buffers of strided vectors out of the usual call.
func stridedGemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) bool {
	lenX, lenY := lengths(tA, m, n)
	usual := simd() && suits(alpha) && !math.IsNaN(beta) && vec.HoldsMatrix(a, lda, m, n) &&
		direct(lenX, x, incX) && direct(lenY, y, incY) &&
		(disjoint(span(y, lenY, 1, incY), span(x, lenX, 1, incX)) || besideMatrix(lenY, y, incY, lenX, 1, x, incX)) &&
		(disjoint(span(y, lenY, 1, incY), span(a, m, n, lda)) || besideMatrix(lenY, y, incY, m, n, a, lda))
	if !usual {
		return gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
	}
	in, out := x[:lenX], y[:lenY]
	if incX != 1 {
		in = gathered(new([onStack]float64), lenX, x, incX)
	}
	switch {
	case incY != 1:
		out = make([]float64, onStack)[:lenY]
	case beta == 0:
		clear(out)
	case beta != 1:
		vec.Active.Scale(out, out, beta)
	}
	if tA == blas.NoTrans {
		vec.Active.MulVec(a, lda, out, in, alpha)
	} else {
		matmul.ForRows(8*lda).MulTransVec(a, lda, in, out, alpha)
	}
	if incY != 1 {
		plain.Update(out, beta, plain.VectorOf(y, incY))
	}
	return true
}

// Sgemv is Dgemv in single precision.
func (Implementation) Sgemv(tA blas.Transpose, m, n int, alpha float32, a []float32, lda int, x []float32, incX int, beta float32, y []float32, incY int) {
	inlined(func() {
		if !level2Gains(m, n) || !gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY) {
			fallback.Sgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
		}
	})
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
	inlined(func() {
		if level2Gains(m, n) && gerGains(m, n, incX, incY) {
			dger(m, n, alpha, x, incX, y, incY, a, lda)
		} else {
			fallback.Dger(m, n, alpha, x, incX, y, incY, a, lda)
		}
	})
}

func dger(m, n int, alpha float64, x []float64, incX int, y []float64, incY int, a []float64, lda int) {
	taken := simd() && suits(alpha) && (n > 1 || matmul.Modest(alpha)) &&
		vec.HoldsMatrix(a, lda, m, n) && strided(m, x, incX) && strided(n, y, incY) &&
		(disjoint(span(x, m, 1, incX), span(a, m, n, lda)) || besideMatrix(m, x, incX, m, n, a, lda)) &&
		(disjoint(span(y, n, 1, incY), span(a, m, n, lda)) || besideMatrix(n, y, incY, m, n, a, lda))
	switch {
	case !taken:
		fallback.Dger(m, n, alpha, x, incX, y, incY, a, lda)
	case n == 1: // α multiplies y first, where gonum has it multiply x
		plain.Axpy(m, alpha*y[0], plain.VectorOf(x, incX), plain.VectorOf(a, lda))
	case incX != 1 && m > onStack || incY != 1 && n > onStack:
		A := matmul.RowMajor(a, m, n, lda)
		matmul.RankOne(alpha, x, incX, y, incY, &A)
	default:
		down, across := x[:m], y[:n]
		if incX != 1 {
			down = gathered(new([onStack]float64), m, x, incX)
		}
		if incY != 1 {
			across = gathered(new([onStack]float64), n, y, incY)
		}
		matmul.ForRows(8*lda).RankOne(a, lda, down, across, alpha)
	}
}

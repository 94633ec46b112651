package matmul

import "github.com/hybridcg/hybridcg/internal/vec"

// chunk is the most elements of a strided vector that are gathered at a time. A
// thin product is cut only at its multiples, because each cut is part of the result.
const chunk = 512

// thin reports whether the product does better as products of a matrix and a vector:
// where a tile would be almost empty, or B be transposed for only a few rows of A.
func (p *Product[T]) thin() bool {
	m, n, k := p.C.Rows, p.C.Cols, p.A.Cols
	return k >= 16 && (m == 1 || n == 1 || m <= 4 && p.B.ColStep != 1)
}

// byColumns reports whether the vectors of a thin product are the columns of B and C.
func (p *Product[T]) byColumns() bool { return p.C.Cols < p.C.Rows }

func (p *Product[T]) byVectors(byColumns bool) {
	a, x, y := p.A, p.B, p.C
	if !byColumns {
		a, x, y = p.B.T(), p.A.T(), p.C.T()
	}
	for i := 0; i < a.Rows; i += chunk {
		rows := a.rows(i, i+chunk)
		for j := range y.Cols {
			MulVec(p.Alpha, &rows, x.Data[j*x.ColStep:], x.RowStep, p.Beta, y.Data[i*y.RowStep+j*y.ColStep:], y.RowStep)
		}
	}
}

// MulVec sets y ← αAx + βy, for vectors with positive increments. With β = 0 it
// ignores what y held.
func MulVec[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, beta T, y []T, incY int) {
	if incY != 1 {
		mulVecScattered(alpha, a, x, incX, beta, y, incY)
		return
	}
	y = y[:a.Rows]
	if beta == 0 {
		clear(y)
	} else if beta != 1 {
		scale(y, beta)
	}
	switch {
	case incX != 1:
		mulVecGathered(alpha, a, x, incX, y)
	case a.ColStep == 1 && a.RowStep >= a.Cols:
		mulVec(a.Data, a.RowStep, y, x[:a.Cols], alpha)
	default:
		mulTransVec(a.Data, a.ColStep, x[:a.Cols], y, alpha)
	}
}

func mulVecGathered[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, y []T) {
	var buffer [chunk]T
	for j := 0; j < a.Cols; j += chunk {
		part := a.part(0, j, a.Rows, chunk)
		MulVec(alpha, &part, gather(buffer[:part.Cols], x[j*incX:], incX), 1, 1, y, 1)
	}
}

func mulVecScattered[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, beta T, y []T, incY int) {
	var buffer [chunk]T
	for i := 0; i < a.Rows; i += chunk {
		part := a.rows(i, i+chunk)
		dense := gather(buffer[:part.Rows], y[i*incY:], incY)
		MulVec(alpha, &part, x, incX, beta, dense, 1)
		for l, v := range dense {
			y[(i+l)*incY] = v
		}
	}
}

// RankOne sets A ← A + αxyᵀ, for vectors with positive increments. A has a ColStep of 1.
func RankOne(alpha float64, x []float64, incX int, y []float64, incY int, a *Matrix[float64]) {
	backend := forRows(8 * a.RowStep)
	if incX == 1 && incY == 1 {
		backend.RankOne(a.Data, a.RowStep, x[:a.Rows], y[:a.Cols], alpha)
		return
	}
	var down [32]float64 // few, since x is often a column beside A, in the same cache lines
	var across [chunk]float64
	for j := 0; j < a.Cols; j += len(across) {
		v := gather(across[:min(len(across), a.Cols-j)], y[j*incY:], incY)
		for i := 0; i < a.Rows; i += len(down) {
			u := gather(down[:min(len(down), a.Rows-i)], x[i*incX:], incX)
			backend.RankOne(a.Data[i*a.RowStep+j:], a.RowStep, u, v, alpha)
		}
	}
}

func gather[T vec.Float](dst, x []T, inc int) []T {
	for i := range dst {
		dst[i] = x[i*inc]
	}
	return dst
}

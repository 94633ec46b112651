package matmul

import "github.com/hybridcg/hybridcg/internal/vec"

// chunk is the most elements of a strided vector that are gathered at a time. A
// thin product is cut only at its multiples, because each cut is part of the result.
const chunk = 512

// short is the size of a lesser buffer, which spares a short vector the clearing of a chunk.
const short = 32

// MulVec sets y ← αAx + βy, for vectors with positive increments. With β = 0 it
// ignores what y held.
func MulVec[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, beta T, y []T, incY int) {
	if incY == 1 {
		mulVecInto(alpha, a, x, incX, beta, y[:a.Rows])
	} else {
		mulVecScattered(alpha, a, x, incX, beta, y, incY)
	}
}

func mulVecInto[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, beta T, y []T) {
	if beta == 0 {
		clear(y)
	} else if beta != 1 {
		scale(y, beta)
	}
	if incX == 1 {
		addMulVec(alpha, a, x[:a.Cols], y)
	} else {
		mulVecGathered(alpha, a, x, incX, y)
	}
}

// addMulVec sets y ← y + αAx.
func addMulVec[T vec.Float](alpha T, a *Matrix[T], x, y []T) {
	if a.ColStep == 1 && a.RowStep >= a.Cols {
		mulVec(a.Data, a.RowStep, y, x, alpha)
	} else {
		mulTransVec(a.Data, a.ColStep, x, y, alpha)
	}
}

func mulVecGathered[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, y []T) {
	buffer := make([]T, short)
	if a.Cols > short {
		buffer = make([]T, chunk)
	}
	for j := 0; j < a.Cols; j += chunk {
		part := a.part(0, j, a.Rows, chunk)
		addMulVec(alpha, &part, gather(buffer[:part.Cols], x[j*incX:], incX), y)
	}
}

func mulVecScattered[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, beta T, y []T, incY int) {
	buffer := make([]T, short)
	if a.Rows > short {
		buffer = make([]T, chunk)
	}
	for i := 0; i < a.Rows; i += chunk {
		part := a.rows(i, i+chunk)
		dense := gather(buffer[:part.Rows], y[i*incY:], incY)
		mulVecInto(alpha, &part, x, incX, beta, dense)
		for l, v := range dense {
			y[(i+l)*incY] = v
		}
	}
}

// RankOne sets A ← A + αxyᵀ, for vectors with positive increments. A has a ColStep of 1.
func RankOne(alpha float64, x []float64, incX int, y []float64, incY int, a *Matrix[float64]) {
	backend := ForRows(8 * a.RowStep)
	var down [short]float64 // few, since x is often a column beside A, in the same cache lines
	var across []float64
	if incY != 1 {
		across = make([]float64, chunk)
	}
	for j := 0; j < a.Cols; j += chunk {
		v, cols := y[j*incY:], min(chunk, a.Cols-j)
		if incY != 1 {
			v = gather(across[:cols], v, incY)
		}
		for i := 0; i < a.Rows; i += short {
			u := gather(down[:min(short, a.Rows-i)], x[i*incX:], incX)
			backend.RankOne(a.Data[i*a.RowStep+j:], a.RowStep, u, v[:cols], alpha)
		}
	}
}

func gather[T vec.Float](dst, x []T, inc int) []T {
	for i := range dst {
		dst[i] = x[i*inc]
	}
	return dst
}

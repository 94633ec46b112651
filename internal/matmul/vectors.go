package matmul

import (
	"github.com/hybridcg/hybridcg/internal/matmul/plain"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// chunk is the most elements of a strided vector that are gathered at a time. A
// thin product is cut only at its multiples, because each cut is part of the result.
const chunk = 512

// short is the size of a lesser buffer, which spares a short vector the clearing of a chunk.
const short = 64

// FewColumns is the most columns of a matrix whose transpose multiplies a strided vector without gathering it.
const FewColumns = 8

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
	rescale(y, beta)
	switch {
	case incX == 1:
		addMulVec(alpha, a, x[:a.Cols], y)
	case a.Rows == 1 && Modest(alpha):
		_, _ = a.at(0, a.Cols-1), x[(a.Cols-1)*incX]
		y[0] += rounded(alpha, plain.Dot(a.Cols, plain.VectorOf(a.Data, a.ColStep), plain.VectorOf(x, incX)))
	case a.ColStep == 1:
		mulVecGathered(alpha, a, x, incX, y)
	case a.Rows <= FewColumns && Modest(alpha):
		mulNarrowTrans(alpha, a, x, incX, y)
	default:
		mulTransVecGathered(alpha, a, x, incX, y)
	}
}

// rescale sets y ← βy. With β = 0 it ignores what y held.
func rescale[T vec.Float](y []T, beta T) {
	if beta == 0 {
		clear(y)
	} else if beta != 1 {
		scale(y, beta)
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

// mulTransVecGathered takes x in short pieces, since it is often a column beside A, in the same cache lines.
func mulTransVecGathered[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, y []T) {
	var buffer [short]T
	for j := 0; j < a.Cols; j += short {
		mulTransVec(a.Data[j*a.ColStep:], a.ColStep, gather(buffer[:min(short, a.Cols-j)], x[j*incX:], incX), y, alpha)
	}
}

// mulNarrowTrans holds all of y in one row of a tile, which reads x where it lies.
func mulNarrowTrans[T vec.Float](alpha T, a *Matrix[T], x []T, incX int, y []T) {
	row, stored, sums := Matrix[T]{x, 1, a.Cols, 1, incX}, a.T(), RowMajor(y, 1, len(y), len(y))
	for l := 0; l < a.Cols; l += chunk {
		weights, rows := row.part(0, l, 1, chunk), stored.rows(l, l+chunk)
		tile(alpha, &weights, inPlace(&rows), 1, &sums)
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
		scatter(y[i*incY:], incY, dense)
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
		for i := (a.Rows - 1) / short * short; i >= 0; i -= short {
			u := gather(down[:min(short, a.Rows-i)], x[i*incX:], incX)
			backend.RankOne(a.Data[i*a.RowStep+j:], a.RowStep, u, v[:cols], alpha)
		}
	}
}

func gather[T vec.Float](dst, x []T, inc int) []T {
	_ = x[(len(dst)-1)*inc]
	plain.Copy(len(dst), plain.VectorOf(x, inc), plain.VectorOf(dst, 1))
	return dst
}

func scatter[T vec.Float](y []T, inc int, src []T) {
	_ = y[(len(src)-1)*inc]
	plain.Copy(len(src), plain.VectorOf(src, 1), plain.VectorOf(y, inc))
}

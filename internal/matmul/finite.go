package matmul

import "github.com/hybridcg/hybridcg/internal/vec"

// zeros is never written. A sum of products with it is 0, unless a factor is not finite.
var zeros [chunk]float64

// Finite reports whether x holds no NaN and no infinity.
func (x Matrix[T]) Finite() bool {
	x = x.stored()
	if x.Rows == 1 || x.Cols == x.RowStep {
		return Finite(x.Data[:x.Rows*x.Cols])
	}
	var sums [64]T
	for i := 0; i < x.Rows; i += len(sums) {
		for j := 0; j < x.Cols; j += chunk {
			part := x.part(i, j, len(sums), chunk)
			mulVec(part.Data, part.RowStep, sums[:part.Rows], room[T](zeros[:])[:part.Cols], 1)
		}
	}
	return Finite(sums[:min(x.Rows, len(sums))])
}

// Finite reports whether the elements that t refers to hold no NaN and no infinity.
func (t Triangle[T]) Finite() bool {
	if t.ColStep != 1 {
		t = t.T()
	}
	for i := range t.Rows {
		if !Finite(t.row(i)) {
			return false
		}
	}
	return true
}

// NonZero reports whether αx holds no 0.
func (x Matrix[T]) NonZero(alpha T) bool {
	x = x.stored()
	for i := range x.Rows {
		for _, v := range x.row(i) {
			if alpha*v == 0 {
				return false
			}
		}
	}
	return true
}

// invertible reports whether α times the reciprocal of each element of the diagonal is finite.
func (t Triangle[T]) invertible(alpha T) bool {
	for i := range t.Rows {
		if 0*(alpha*(1/t.pivot(i))) != 0 {
			return false
		}
	}
	return true
}

// Finite reports whether x holds no NaN and no infinity.
func Finite[T vec.Float](x []T) bool {
	for ; len(x) > 0; x = x[min(len(x), chunk):] {
		if n := min(len(x), chunk); dot(x[:n], room[T](zeros[:])[:n]) != 0 {
			return false
		}
	}
	return true
}

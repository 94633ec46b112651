package matmul

import (
	"github.com/hybridcg/hybridcg/internal/matmul/plain"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// These routines apply half of a square matrix to one vector, whose increment is positive.
// The kernels take the rectangles, and plain loops the blocks on the diagonal.

// plainOrder is the order up to which a triangle is not split.
const plainOrder = 48

// lower returns t and x in the direction in which t is a lower triangle.
func (t *Triangle[T]) lower(x []T, inc int) (plain.Matrix[T], plain.Vector[T]) {
	_, _ = t.at(t.Rows-1, t.Rows-1), x[(t.Rows-1)*inc]
	a, v := plain.MatrixOf(t.Data, t.RowStep, t.ColStep), plain.VectorOf(x, inc)
	if t.Upper {
		return plain.Reversed(t.Rows, a, v)
	}
	return a, v
}

// SolveVec sets x ← T⁻¹x for a dense x.
func SolveVec[T vec.Float](t Triangle[T], x []T) { t.SolveVec(x, 1) }

// SolveVec sets x ← T⁻¹x.
func (t *Triangle[T]) SolveVec(x []T, inc int) {
	if t.Rows <= plainOrder {
		a, v := t.lower(x, inc)
		plain.SolveLower(t.Rows, a, t.Unit, v)
		return
	}
	inner, outer, between := t.split()
	first, second := t.diagonal(inner), t.diagonal(outer)
	first.SolveVec(x[inner.lo*inc:], inc)
	MulVec(-1, &between, x[inner.lo*inc:], inc, 1, x[outer.lo*inc:], inc)
	second.SolveVec(x[outer.lo*inc:], inc)
}

// MulVec sets x ← Tx.
func (t *Triangle[T]) MulVec(x []T, inc int) {
	if t.Rows <= plainOrder {
		a, v := t.lower(x, inc)
		plain.MulLower(t.Rows, a, t.Unit, v)
		return
	}
	inner, outer, between := t.split()
	first, second := t.diagonal(outer), t.diagonal(inner)
	first.MulVec(x[outer.lo*inc:], inc)
	MulVec(1, &between, x[inner.lo*inc:], inc, 1, x[outer.lo*inc:], inc)
	second.MulVec(x[inner.lo*inc:], inc)
}

// MulSymmetricVec sets y ← αSx + βy, where S is the symmetric matrix of which s is a half,
// with a ColStep of 1. With β = 0 it ignores what y held.
func MulSymmetricVec[T vec.Float](alpha T, s *Triangle[T], x []T, incX int, beta T, y []T, incY int) {
	n := s.Rows
	if incX == 1 && incY == 1 {
		rescale(y[:n], beta)
		s.addMulSymmetric(alpha, x[:n], y[:n])
		return
	}
	w := getWorkspace()
	defer workspaces.Put(w)
	u, v := gather(reserve[T](&w.a, n), x, incX), gather(reserve[T](&w.b, n), y, incY)
	MulSymmetricVec(alpha, s, u, 1, beta, v, 1)
	scatter(y, incY, v)
}

// addMulSymmetric goes by strips of rows, each of which is still in the cache when it is
// read again as columns.
func (t *Triangle[T]) addMulSymmetric(alpha T, x, y []T) {
	n := t.Rows
	for i := 0; i < n; i += leaf {
		end := min(i+leaf, n)
		a, u, v := plain.MatrixOf(t.Data[i*t.RowStep+i:], t.RowStep, 1), plain.VectorOf(x[i:end], 1), plain.VectorOf(y[i:end], 1)
		lo, hi := 0, i
		if t.Upper {
			lo, hi = end, n
			_, v = plain.Reversed(end-i, a, v)
			a, u = plain.Reversed(end-i, a, u)
		}
		plain.AddMulSymmetric(end-i, alpha, a, u, v)
		if lo < hi {
			strip := t.Data[i*t.RowStep+lo:]
			mulVec(strip, t.RowStep, y[i:end], x[lo:hi], alpha)
			mulTransVec(strip, t.RowStep, x[i:end], y[lo:hi], alpha)
		}
	}
}

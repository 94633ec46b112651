package matmul

import "github.com/hybridcg/hybridcg/internal/vec"

// A Triangle is one half of a square matrix, with the diagonal. The other half is
// neither read nor written.
type Triangle[T vec.Float] struct {
	Matrix[T]
	Upper bool
	Unit  bool // the diagonal is taken as 1, and not read
}

// T returns the transpose, in the same memory.
func (t Triangle[T]) T() Triangle[T] { return Triangle[T]{t.Matrix.T(), !t.Upper, t.Unit} }

// span returns the columns of row i that belong to t, the diagonal aside.
func (t *Triangle[T]) span(i int) (lo, hi int) {
	if t.Upper {
		return i + 1, t.Cols
	}
	return 0, i
}

// A half is a range of a triangle's rows, and of its columns.
type half struct{ lo, hi int }

// split halves t, at whole tiles. The rectangle between the halves lies in the rows
// of outer and the columns of inner.
func (t *Triangle[T]) split() (inner, outer half, between Matrix[T]) {
	middle := roundUp(t.Rows/2, leaf)
	inner, outer = half{0, middle}, half{middle, t.Rows}
	if t.Upper {
		inner, outer = outer, inner
	}
	return inner, outer, t.part(outer.lo, inner.lo, outer.hi-outer.lo, inner.hi-inner.lo)
}

func (t *Triangle[T]) diagonal(h half) Triangle[T] {
	return Triangle[T]{t.part(h.lo, h.lo, h.hi-h.lo, h.hi-h.lo), t.Upper, t.Unit}
}

func (x *Matrix[T]) half(h half) Matrix[T] { return x.rows(h.lo, h.hi) }

const (
	leaf   = 8  // the order up to which a triangle is taken row by row
	corner = 32 // the order up to which a triangle, or the rows that it acts on, may be copied
)

// Solve sets B ← T⁻¹(αB). It does nothing, and returns false, unless T and B are
// finite and no tᵢᵢ is so small that its reciprocal nears overflow.
func Solve[T vec.Float](alpha T, t Triangle[T], b Matrix[T]) bool {
	folded := alpha // into the reciprocals of the diagonal
	if !Modest(alpha) {
		folded = 1
	}
	if !t.invertible(folded) || !t.Finite() || !b.Finite() {
		return false
	}
	if folded != alpha {
		b.Scale(alpha)
	}
	solve(folded, t, b)
	return true
}

func solve[T vec.Float](alpha T, t Triangle[T], b Matrix[T]) {
	switch {
	case b.Cols < leaf/2 && t.Rows <= 2*leaf:
		solveColumns(alpha, &t, &b)
	case b.ColStep != 1 && b.Cols >= leaf/2 && t.Rows <= 2*corner:
		onCopy(solve, alpha, t, b)
	case t.Rows <= leaf:
		solveRows(alpha, &t, &b)
	default:
		inner, outer, between := t.split()
		solve(alpha, t.diagonal(inner), b.half(inner))
		mul(-1, between, b.half(inner), alpha, b.half(outer))
		solve(1, t.diagonal(outer), b.half(outer))
	}
}

// MulTriangle sets B ← α(TB). It does nothing, and returns false, unless T and B are finite.
func MulTriangle[T vec.Float](alpha T, t Triangle[T], b Matrix[T]) bool {
	switch {
	case !t.Finite() || !b.Finite():
		return false
	case Modest(alpha):
		mulTriangle(alpha, t, b)
	default:
		mulTriangle(1, t, b)
		b.Scale(alpha)
	}
	return true
}

func mulTriangle[T vec.Float](alpha T, t Triangle[T], b Matrix[T]) {
	switch {
	case b.Cols < leaf/2 && t.Rows <= 2*leaf:
		mulColumns(alpha, &t, &b)
	case b.ColStep != 1 && b.Cols >= leaf/2 && t.Rows <= 2*corner:
		onCopy(mulTriangle, alpha, t, b)
	case t.Rows <= leaf:
		mulRows(alpha, &t, &b)
	default:
		inner, outer, between := t.split()
		mulTriangle(alpha, t.diagonal(outer), b.half(outer))
		mul(alpha, between, b.half(inner), 1, b.half(outer))
		mulTriangle(alpha, t.diagonal(inner), b.half(inner))
	}
}

// onCopy runs a routine on a transposed B by way of copies whose rows are contiguous.
func onCopy[T vec.Float](routine func(T, Triangle[T], Matrix[T]), alpha T, t Triangle[T], b Matrix[T]) {
	const cols = 96 // whole tiles of every shape
	w := getWorkspace()
	defer workspaces.Put(w)
	for j := 0; j < b.Cols; j += cols {
		part := b.part(0, j, b.Rows, cols)
		rows := RowMajor(reserve[T](&w.b, part.Rows*cols), part.Rows, part.Cols, cols)
		assign(&rows, &part)
		routine(alpha, t, rows)
		assign(&part, &rows)
	}
}

// solved returns the row that a substitution takes at the given step.
func (t *Triangle[T]) solved(step int) int {
	if t.Upper {
		return t.Rows - 1 - step
	}
	return step
}

func (t *Triangle[T]) pivot(i int) T {
	if t.Unit {
		return 1
	}
	return *t.at(i, i)
}

func solveRows[T vec.Float](alpha T, t *Triangle[T], b *Matrix[T]) {
	for j := 0; j < b.Cols; j += chunk {
		part := b.part(0, j, b.Rows, chunk)
		for step := range t.Rows {
			i := t.solved(step)
			r := 1 / t.pivot(i)
			combineRows(-r, t, i, alpha*r, &part)
		}
	}
}

func mulRows[T vec.Float](alpha T, t *Triangle[T], b *Matrix[T]) {
	for j := 0; j < b.Cols; j += chunk {
		part := b.part(0, j, b.Rows, chunk)
		for step := t.Rows - 1; step >= 0; step-- {
			i := t.solved(step)
			combineRows(alpha, t, i, alpha*t.pivot(i), &part)
		}
	}
}

// combineRows sets bᵢ ← βbᵢ + αΣtᵢₗbₗ, over the other rows of B.
func combineRows[T vec.Float](alpha T, t *Triangle[T], i int, beta T, b *Matrix[T]) {
	if lo, hi := t.span(i); lo < hi {
		weights, others, row := t.part(i, lo, 1, hi-lo), b.rows(lo, hi), b.rows(i, i+1)
		tile(alpha, &weights, inPlace(&others), beta, &row)
	} else if beta != 1 {
		scale(b.row(i), beta)
	}
}

func solveColumns[T vec.Float](alpha T, t *Triangle[T], b *Matrix[T]) {
	for j := range b.Cols {
		for step := range t.Rows {
			i := t.solved(step)
			*b.at(i, j) = (rounded(alpha, *b.at(i, j)) - t.offDiagonal(i, b, j)) / t.pivot(i)
		}
	}
}

func mulColumns[T vec.Float](alpha T, t *Triangle[T], b *Matrix[T]) {
	for j := range b.Cols {
		for step := t.Rows - 1; step >= 0; step-- {
			i := t.solved(step)
			*b.at(i, j) = alpha * (rounded(t.pivot(i), *b.at(i, j)) + t.offDiagonal(i, b, j))
		}
	}
}

// offDiagonal returns Σtᵢₗbₗⱼ for l ≠ i.
func (t *Triangle[T]) offDiagonal(i int, b *Matrix[T], j int) (sum T) {
	lo, hi := t.span(i)
	for l := lo; l < hi; l++ {
		sum += rounded(*t.at(i, l), *b.at(l, j))
	}
	return sum
}

// rounded returns a·b in a form that the compiler may not fuse with a sum, as it
// would on some machines only.
func rounded[T vec.Float](a, b T) T { return T(a * b) } //nolint:unconvert // it forces the rounding

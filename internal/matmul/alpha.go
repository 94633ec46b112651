package matmul

import "github.com/hybridcg/hybridcg/internal/vec"

// A tile takes α(Σab), which can leave the range of T where Σ(αa)b stays inside.

// Modest reports whether α is so near ±1 that the order in which it is applied
// matters no more than that of a sum.
func Modest[T vec.Float](alpha T) bool {
	square := alpha * alpha
	return square >= 1.0/16 && square <= 16
}

// Defers reports whether α may wait until products with x have been summed, provided
// that the other factor says so too. The caller need not ask for a modest α.
func (x Matrix[T]) Defers(alpha T) bool {
	x = x.stored()
	if x.Cols == x.RowStep {
		x.Rows, x.Cols = 1, x.Rows*x.Cols
	}
	return defers(alpha, x.Rows, x.row)
}

// Defers is Matrix.Defers for the elements that t refers to.
func (t Triangle[T]) Defers(alpha T) bool {
	if t.ColStep != 1 {
		t = t.T()
	}
	return defers(alpha, t.Rows, t.row)
}

// defers looks for the one danger that α brings. A small α would have kept a sum from
// overflowing, but by Cauchy–Schwarz none does while the squares of each factor have a
// finite sum. A large α would have kept a product from underflowing.
func defers[T vec.Float](alpha T, rows int, row func(int) []T) bool {
	var squares T
	for i := range rows {
		if x := row(i); alpha*alpha < 1 {
			squares += dot(x, x)
		} else if squareUnderflows(x) {
			return false
		}
	}
	return 0*squares == 0
}

// squareUnderflows reports whether an element other than 0 has a square that is not normal.
func squareUnderflows[T vec.Float](x []T) bool {
	leastNormal := 0x1p-1022
	if single[T]() {
		leastNormal = 0x1p-126
	}
	for _, v := range x {
		if v*v < T(leastNormal) && v != 0 {
			return true
		}
	}
	return false
}

// Scale sets x ← αx.
func (x Matrix[T]) Scale(alpha T) {
	x = x.stored()
	for i := range x.Rows {
		scale(x.row(i), alpha)
	}
}

package matmul

import "github.com/hybridcg/hybridcg/internal/vec"

// MulInto sets the triangle C to its part of αAB + βC. C has a ColStep of 1. With
// β = 0 it ignores what C held.
func MulInto[T vec.Float](alpha T, a, b Matrix[T], beta T, c Triangle[T]) {
	if c.Rows <= corner {
		mulIntoCorner(alpha, a, b, beta, &c)
		return
	}
	inner, outer, between := c.split()
	columns := b.T()
	MulInto(alpha, a.half(inner), columns.half(inner).T(), beta, c.diagonal(inner))
	mul(alpha, a.half(outer), columns.half(inner).T(), beta, between)
	MulInto(alpha, a.half(outer), columns.half(outer).T(), beta, c.diagonal(outer))
}

// mulIntoCorner computes the whole square, apart from C.
func mulIntoCorner[T vec.Float](alpha T, a, b Matrix[T], beta T, c *Triangle[T]) {
	var buffer [corner * corner]T
	p := Product[T]{alpha, beta, a, b, RowMajor(buffer[:], c.Rows, c.Rows, corner)}
	square := Triangle[T]{Matrix: p.C, Upper: c.Upper}
	for i := 0; i < c.Rows && beta != 0; i++ {
		copy(square.row(i), c.row(i))
	}
	p.alone()
	for i := range c.Rows {
		copy(c.row(i), square.row(i))
	}
}

// row returns the part of row i that t refers to. Its ColStep is 1.
func (t *Triangle[T]) row(i int) []T {
	lo, hi := t.span(i)
	if !t.Unit {
		lo, hi = min(lo, i), max(hi, i+1)
	}
	return t.Matrix.row(i)[lo:hi]
}

// MulSymmetric sets C ← αSB + βC, where S is the symmetric matrix of which s is a
// half. With β = 0 it ignores what C held.
func MulSymmetric[T vec.Float](alpha T, s Triangle[T], b Matrix[T], beta T, c Matrix[T]) {
	if s.Rows <= corner {
		mulSymmetricCorner(alpha, &s, b, beta, c)
		return
	}
	inner, outer, between := s.split()
	MulSymmetric(alpha, s.diagonal(inner), b.half(inner), beta, c.half(inner))
	MulSymmetric(alpha, s.diagonal(outer), b.half(outer), beta, c.half(outer))
	mul(alpha, between, b.half(inner), 1, c.half(outer))
	mul(alpha, between.T(), b.half(outer), 1, c.half(inner))
}

// mulSymmetricCorner fills in the other half, in a copy.
func mulSymmetricCorner[T vec.Float](alpha T, s *Triangle[T], b Matrix[T], beta T, c Matrix[T]) {
	var buffer [corner * corner]T
	whole := RowMajor(buffer[:], s.Rows, s.Rows, corner)
	for i := range s.Rows {
		*whole.at(i, i) = *s.at(i, i)
		for l, hi := s.span(i); l < hi; l++ {
			*whole.at(i, l), *whole.at(l, i) = *s.at(i, l), *s.at(i, l)
		}
	}
	p := Product[T]{alpha, beta, whole, b, c}
	if c.ColStep != 1 {
		p.A, p.B, p.C = b.T(), whole, c.T()
	}
	p.alone()
}

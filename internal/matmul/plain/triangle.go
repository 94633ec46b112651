package plain

import "github.com/hybridcg/hybridcg/internal/vec"

// Reversed returns views of the n×n matrix A and of x that start at their ends. An upper
// triangle is then a lower one.
func Reversed[T vec.Float](n int, a Matrix[T], x Vector[T]) (Matrix[T], Vector[T]) {
	return Matrix[T]{a.at(n-1, n-1), -a.down, -a.across}, Vector[T]{x.at(n - 1), -x.step}
}

// SolveLower sets x ← L⁻¹x, where L is the lower triangle of A. A unit diagonal is not read.
func SolveLower[T vec.Float](n int, a Matrix[T], unit bool, x Vector[T]) {
	divided := func(v T, pivot *T) T {
		if unit {
			return v
		}
		return v / *pivot
	}
	for i := range n % 4 {
		v := *x.at(i)
		for j := range i {
			v -= times(*a.at(i, j), *x.at(j))
		}
		*x.at(i) = divided(v, a.at(i, i))
	}
	for i := n % 4; i < n; i += 4 {
		r0, r1, r2, r3 := a.at(i, 0), a.at(i+1, 0), a.at(i+2, 0), a.at(i+3, 0)
		s0, s1, s2, s3 := dot4(i, r0, r1, r2, r3, a.across, x)
		j := i * a.across
		x0 := divided(*x.at(i)-s0, after(r0, j))
		s1, s2, s3 = *x.at(i + 1)-s1-times(*after(r1, j), x0), *x.at(i + 2)-s2-times(*after(r2, j), x0), *x.at(i + 3)-s3-times(*after(r3, j), x0)
		j += a.across
		x1 := divided(s1, after(r1, j))
		s2, s3 = s2-times(*after(r2, j), x1), s3-times(*after(r3, j), x1)
		j += a.across
		x2 := divided(s2, after(r2, j))
		x3 := divided(s3-times(*after(r3, j), x2), after(r3, j+a.across))
		*x.at(i), *x.at(i + 1), *x.at(i + 2), *x.at(i + 3) = x0, x1, x2, x3
	}
}

// MulLower sets x ← Lx, where L is the lower triangle of A. A unit diagonal is not read.
func MulLower[T vec.Float](n int, a Matrix[T], unit bool, x Vector[T]) {
	multiplied := func(v T, pivot *T) T {
		if unit {
			return v
		}
		return times(v, *pivot)
	}
	for i := n - 4; i >= 0; i -= 4 {
		r0, r1, r2, r3 := a.at(i, 0), a.at(i+1, 0), a.at(i+2, 0), a.at(i+3, 0)
		s0, s1, s2, s3 := dot4(i, r0, r1, r2, r3, a.across, x)
		j, v := i*a.across, *x.at(i)
		*x.at(i) = s0 + multiplied(v, after(r0, j))
		s1, s2, s3 = s1+times(*after(r1, j), v), s2+times(*after(r2, j), v), s3+times(*after(r3, j), v)
		j, v = j+a.across, *x.at(i + 1)
		*x.at(i + 1) = s1 + multiplied(v, after(r1, j))
		s2, s3 = s2+times(*after(r2, j), v), s3+times(*after(r3, j), v)
		j, v = j+a.across, *x.at(i + 2)
		*x.at(i + 2) = s2 + multiplied(v, after(r2, j))
		*x.at(i + 3) = s3 + times(*after(r3, j), v) + multiplied(*x.at(i + 3), after(r3, j+a.across))
	}
	for i := n%4 - 1; i >= 0; i-- {
		v := multiplied(*x.at(i), a.at(i, i))
		for j := range i {
			v += times(*a.at(i, j), *x.at(j))
		}
		*x.at(i) = v
	}
}

// AddMulSymmetric sets y ← y + αSx, where S is the symmetric matrix whose lower triangle
// is that of A. A row of the triangle adds α(Σax) to one element, and (αx)a to the others.
func AddMulSymmetric[T vec.Float](n int, alpha T, a Matrix[T], x, y Vector[T]) {
	i := n % 2
	if i == 1 {
		*y.first += times(alpha, times(*a.first, *x.first))
	}
	for ; i < n; i += 2 {
		r0, r1, x0, x1 := a.at(i, 0), a.at(i+1, 0), *x.at(i), *x.at(i + 1)
		w0, w1 := alpha*x0, alpha*x1
		var s0, s1 T
		var j, l, m int
		for range i {
			a0, a1, v := *after(r0, j), *after(r1, j), *after(x.first, l)
			s0, s1 = s0+times(a0, v), s1+times(a1, v)
			*after(y.first, m) += times(w0, a0) + times(w1, a1)
			j, l, m = j+a.across, l+x.step, m+y.step
		}
		between := *after(r1, j)
		*y.at(i) += times(alpha, s0+times(*after(r0, j), x0)) + times(w1, between)
		*y.at(i + 1) += times(alpha, s1+times(between, x0)+times(*after(r1, j+a.across), x1))
	}
}

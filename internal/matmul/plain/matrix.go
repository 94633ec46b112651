package plain

import "github.com/hybridcg/hybridcg/internal/vec"

// dot4 returns the products with x of four rows that start at the given elements.
// Their sums overlap in time, and share each load of x.
func dot4[T vec.Float](n int, r0, r1, r2, r3 *T, across int, x Vector[T]) (s0, s1, s2, s3 T) {
	for j, l := 0, 0; n > 0; n, j, l = n-1, j+across, l+x.step {
		v := *after(x.first, l)
		s0 += times(*after(r0, j), v)
		s1 += times(*after(r1, j), v)
		s2 += times(*after(r2, j), v)
		s3 += times(*after(r3, j), v)
	}
	return s0, s1, s2, s3
}

// Mul sets C ← α(AB) + βC, for an m×k matrix A and a k×n matrix B. With β = 0 it ignores
// what C held. It reports whether it can vouch that every element of AB was finite.
func Mul[T vec.Float](m, n, k int, alpha T, a, b Matrix[T], beta T, c Matrix[T]) (finite bool) {
	var total T
	update := func(y *T, s T) {
		if s = times(alpha, s); beta != 0 {
			s += times(beta, *y)
		}
		*y = s
	}
	// C goes by blocks of 2×2. At an odd edge, a block takes its one row or column twice.
	for i := 0; i < m; i += 2 {
		r0, r1 := a.at(i, 0), a.at(min(i+1, m-1), 0)
		for j := 0; j < n; j += 2 {
			c0, c1 := b.at(0, j), b.at(0, min(j+1, n-1))
			var s00, s01, s10, s11 T
			for p, q, left := 0, 0, k; left > 0; p, q, left = p+a.across, q+b.down, left-1 {
				a0, a1, b0, b1 := *after(r0, p), *after(r1, p), *after(c0, q), *after(c1, q)
				s00, s01, s10, s11 = s00+times(a0, b0), s01+times(a0, b1), s10+times(a1, b0), s11+times(a1, b1)
			}
			total += (s00 + s01) + (s10 + s11)
			corner := c.at(i, j)
			update(corner, s00)
			if j+1 < n {
				update(after(corner, c.across), s01)
			}
			if i+1 < m {
				update(after(corner, c.down), s10)
				if j+1 < n {
					update(after(corner, c.down+c.across), s11)
				}
			}
		}
	}
	return 0*total == 0
}

// Sum returns the sum of an m×n matrix, which is finite only if every element is.
func Sum[T vec.Float](m, n int, a Matrix[T]) (sum T) {
	for i := range m {
		var row T
		for p, j, left := a.at(i, 0), 0, n; left > 0; j, left = j+a.across, left-1 {
			row += *after(p, j)
		}
		sum += row
	}
	return sum
}

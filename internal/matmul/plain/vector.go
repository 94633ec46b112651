package plain

import (
	"math"
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Dot returns xᵀy.
func Dot[T vec.Float](n int, x, y Vector[T]) T {
	var s0, s1, s2, s3 T
	var i, j int
	for ; n >= 4; n, i, j = n-4, i+4*x.step, j+4*y.step {
		s0 += times(*after(x.first, i), *after(y.first, j))
		s1 += times(*after(x.at(1), i), *after(y.at(1), j))
		s2 += times(*after(x.at(2), i), *after(y.at(2), j))
		s3 += times(*after(x.at(3), i), *after(y.at(3), j))
	}
	for ; n > 0; n, i, j = n-1, i+x.step, j+y.step {
		s0 += times(*after(x.first, i), *after(y.first, j))
	}
	return (s0 + s1) + (s2 + s3)
}

// AbsSum returns Σ|xᵢ|.
func AbsSum(n int, x Vector[float64]) float64 {
	var even, odd float64
	var i int
	for ; n >= 2; n, i = n-2, i+2*x.step {
		even += math.Abs(*after(x.first, i))
		odd += math.Abs(*after(x.first, i+x.step))
	}
	if n > 0 {
		even += math.Abs(*after(x.first, i))
	}
	return even + odd
}

// Largest returns the first index of the largest |xᵢ|. A NaN wins at index 0 and nowhere else.
func Largest(n int, x Vector[float64]) (at int) {
	// Without their signs, the bits of numbers are in the order of their sizes, and those of NaN come last.
	const infinity = 0x7ff << 53
	largest := math.Float64bits(*x.first) << 1
	for i, offset := 1, x.step; i < n; i, offset = i+1, offset+x.step {
		if math.Float64bits(*after(x.first, offset))<<1 > largest {
			// A second load keeps this a branch, where a conditional move would make each step wait.
			if size := math.Float64bits(*x.at(i)) << 1; size <= infinity {
				at, largest = i, size
			}
		}
	}
	return at
}

// Axpy sets y ← y + αx. It starts at the end, like Scale, and y has a positive increment.
func Axpy[T vec.Float](n int, alpha T, x, y Vector[T]) {
	for ; n%4 != 0; n-- {
		*y.at(n - 1) += times(alpha, *x.at(n - 1))
	}
	if n == 0 {
		return
	}
	x0, x1, x2, x3 := x.four(0)
	y0, y1, y2, y3 := y.four(0)
	for i, j := (n-4)*x.step, (n-4)*y.step; j >= 0; i, j = i-4*x.step, j-4*y.step {
		*after(y3, j) += times(alpha, *after(x3, i))
		*after(y2, j) += times(alpha, *after(x2, i))
		*after(y1, j) += times(alpha, *after(x1, i))
		*after(y0, j) += times(alpha, *after(x0, i))
	}
}

// Scale sets x ← αx. It starts at the end, which a sum over x has left in the cache.
func Scale[T vec.Float](n int, alpha T, x Vector[T]) {
	for ; n%4 != 0; n-- {
		*x.at(n - 1) *= alpha
	}
	if n == 0 {
		return
	}
	x0, x1, x2, x3 := x.four(0)
	for i := (n - 4) * x.step; n > 0; n, i = n-4, i-4*x.step {
		*after(x3, i) *= alpha
		*after(x2, i) *= alpha
		*after(x1, i) *= alpha
		*after(x0, i) *= alpha
	}
}

// Copy sets y ← x.
func Copy[T vec.Float](n int, x, y Vector[T]) {
	var i, j int
	for ; n >= 2; n, i, j = n-2, i+2*x.step, j+2*y.step {
		*after(y.first, j), *after(y.first, j+y.step) = *after(x.first, i), *after(x.first, i+x.step)
	}
	if n > 0 {
		*after(y.first, j) = *after(x.first, i)
	}
}

// Swap exchanges x and y, element by element from the first, so they may overlap. It moves
// them as integers, of which a CPU stores more in a cycle.
func Swap(n int, x, y Vector[float64]) {
	swap := func(i, j int) {
		p, q := (*uint64)(unsafe.Pointer(after(x.first, i))), (*uint64)(unsafe.Pointer(after(y.first, j)))
		*p, *q = *q, *p
	}
	var i, j int
	for ; n >= 2; n, i, j = n-2, i+2*x.step, j+2*y.step {
		swap(i, j)
		swap(i+x.step, j+y.step)
	}
	if n > 0 {
		swap(i, j)
	}
}

// Update sets y ← x + βy. With β = 0 it ignores what y held.
func Update[T vec.Float](x []T, beta T, y Vector[T]) {
	if beta == 0 {
		Copy(len(x), VectorOf(x, 1), y)
		return
	}
	j := 0
	for _, v := range x {
		*after(y.first, j) = v + times(beta, *after(y.first, j))
		j += y.step
	}
}

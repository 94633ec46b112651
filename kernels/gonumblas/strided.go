package gonumblas

import (
	"math"
	"unsafe"
)

// LAPACK walks down the columns of row-major matrices, where each element has a cache
// line of its own and SIMD has nothing to offer. Sums still gain from several
// accumulators. Updates and searches do not, and stay gonum's.

// minStrided is the shortest strided vector that is worth a second set of checks.
const minStrided = 16

func walks(n int, x []float64, inc int) bool { return n >= minStrided && simd() && strided(n, x, inc) }

// A walk reads a strided vector without a bounds check for each element.
type walk struct {
	first *float64
	step  uintptr // bytes
}

func walkOf(x []float64, inc int) walk { return walk{&x[0], 8 * uintptr(inc)} }

func (w walk) at(offset uintptr) *float64 {
	return (*float64)(unsafe.Add(unsafe.Pointer(w.first), offset))
}

// stridedDot converts each product, so that no architecture fuses it with the sum.
func stridedDot(n int, x, y walk) float64 {
	var s0, s1, s2, s3 float64
	var i, j uintptr
	for ; n >= 4; n, i, j = n-4, i+4*x.step, j+4*y.step {
		s0 += float64(*x.at(i) * *y.at(j))
		s1 += float64(*x.at(i + x.step) * *y.at(j + y.step))
		s2 += float64(*x.at(i + 2*x.step) * *y.at(j + 2*y.step))
		s3 += float64(*x.at(i + 3*x.step) * *y.at(j + 3*y.step))
	}
	for ; n > 0; n, i, j = n-1, i+x.step, j+y.step {
		s0 += float64(*x.at(i) * *y.at(j))
	}
	return (s0 + s1) + (s2 + s3)
}

func stridedAbsSum(n int, x walk) float64 {
	var even, odd float64
	var i uintptr
	for ; n >= 2; n, i = n-2, i+2*x.step {
		even += math.Abs(*x.at(i))
		odd += math.Abs(*x.at(i + x.step))
	}
	if n > 0 {
		even += math.Abs(*x.at(i))
	}
	return even + odd
}

package vec

import "unsafe"

const (
	line = 64 / 8   // float64s in a cache line
	page = 4096 / 8 // float64s in the span at which loads and stores alias
)

// stride is the distance between the starts of neighbouring vectors of length n.
func stride(n int) int {
	if n >= page {
		return (n + page - 1) / page * page
	}
	return (n + line - 1) / line * line
}

// Bytes bounds the memory that Alloc takes, in float64 so that it cannot overflow.
func Bytes(count float64, n int) float64 { return 8 * count * (float64(n) + page) }

// Alloc returns count zero vectors of length n from one allocation. Each starts
// on a cache line.
//
// A CPU stalls a load that matches a pending store in the low 12 bits of its
// address. Long vectors therefore start at the same offset in a page: a kernel
// loads element i before it stores element i, so a match is always 4 KiB old.
// Staggered starts would put some vector's loads just behind another's stores.
func Alloc(count, n int) [][]float64 {
	slab := make([]float64, count*stride(n)+line)
	start := int(-uintptr(unsafe.Pointer(&slab[0])) % 64 / 8)
	vs := make([][]float64, count)
	for i := range vs {
		lo := start + i*stride(n)
		vs[i] = slab[lo : lo+n : lo+n]
	}
	return vs
}

// AllocRows returns a zero matrix whose rows of n elements start lda apart, each on a
// cache line. That is an odd number of lines, so that a column does not fall into one set of the cache.
func AllocRows[T Float](rows, n int) (a []T, lda int) {
	size := int(unsafe.Sizeof(T(0)))
	perLine := 64 / size
	lda = ((n+perLine-1)/perLine | 1) * perLine
	slab := make([]T, rows*lda+perLine)
	return slab[int(-uintptr(unsafe.Pointer(&slab[0]))%64)/size:][:rows*lda], lda
}

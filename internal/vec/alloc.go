package vec

import "unsafe"

const (
	line    = 64 / 8   // float64s in a cache line
	page    = 4096 / 8 // float64s in the span at which loads and stores alias
	stagger = 9 * line // odd in lines, so that 64 vectors in a row start on different lines of a page
)

// stride is the distance between the starts of neighbouring vectors of length n.
func stride(n int) int {
	if n >= page {
		return n + ((stagger-n)%page+page)%page
	}
	lines := (n + line - 1) / line
	return (lines | 1) * line
}

// Bytes bounds the memory that Alloc takes, in float64 so that it cannot overflow.
func Bytes(count float64, n int) float64 { return 8 * count * (float64(n) + page) }

// Alloc returns count zero vectors of length n from one allocation. Each starts
// on a cache line, and neighbours start at different offsets in a page: a CPU
// stalls a load that matches an earlier store in the low 12 bits of its address.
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

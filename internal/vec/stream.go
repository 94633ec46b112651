package vec

import (
	"unsafe"

	"github.com/klauspost/cpuid/v2"
)

// StreamFrom is the length from which kernels write the new x past the caches,
// which saves reading it first. A vector of a quarter of the last cache would be
// pushed out by the other operands before anything used it.
var StreamFrom = min(max(cpuid.CPU.Cache.L3, 32<<20), 128<<20) / 4 / 8

// streaming marks a SIMD backend that is to use non-temporal stores.
const streaming Backend = 1 << 7

// into returns the backend for a block of the given output.
func (b Backend) into(output []float64) Backend {
	if b >= AVX2 && len(output) >= StreamFrom && uintptr(unsafe.Pointer(&output[0]))%64 == 0 {
		return b | streaming
	}
	return b
}

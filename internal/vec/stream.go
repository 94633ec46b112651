package vec

import (
	"unsafe"

	"github.com/klauspost/cpuid/v2"
)

// StreamFrom is the length from which kernels write the new x past the caches,
// which saves reading it first. Once a vector takes an eighth of the last cache,
// a solve's six vectors push each other out of it anyway.
var StreamFrom = min(max(cpuid.CPU.Cache.L3, 48<<20), 256<<20) / 8 / 8

// streaming marks an x86 backend that is to use non-temporal stores. NEON has none that are more than a hint.
const streaming Backend = 1 << 7

// Into returns the backend for a block of the given output.
func (b Backend) Into(output []float64) Backend {
	if (b == AVX2 || b == AVX512) && len(output) >= StreamFrom && uintptr(unsafe.Pointer(&output[0]))%64 == 0 {
		return b | streaming
	}
	return b
}

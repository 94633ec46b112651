package vec

import (
	"fmt"
	"os"
	"strings"
)

// A Backend is one implementation of all the kernels.
type Backend uint8

// The backends, slowest first. All but Unfused return the same bits.
const (
	Unfused Backend = iota // Go, for a CPU that has no fused multiply-add
	Go
	AVX2
	AVX512
)

func (b Backend) String() string {
	return [...]string{"go-unfused", "go", "avx2", "avx512"}[b]
}

// SIMD reports whether b is assembly.
func (b Backend) SIMD() bool { return b > Go }

// Active is the backend that the library uses.
var Active, reason = choose(best, limit, os.Getenv("HYBRIDCG_BACKEND"))

// Reason says why Active was chosen.
var Reason = reason

// best is the fastest backend that can run here, and limit says why no faster one can.
var best, limit = detect()

// Missing says why b cannot run here. It is empty when b can.
func (b Backend) Missing() string {
	if b <= max(best, Go) { // math.FMA runs anywhere, if slowly
		return ""
	}
	return limit
}

// choose lowers the best backend to the one that the environment names.
func choose(best Backend, limit, name string) (Backend, string) {
	name = strings.ToLower(strings.TrimSpace(name))
	if name == "" {
		return best, limit
	}
	for b := Go; b <= AVX512; b++ {
		if name != b.String() {
			continue
		}
		if b < best {
			return b, "HYBRIDCG_BACKEND caps it at " + name
		}
		return best, limit
	}
	return best, fmt.Sprintf("%s; HYBRIDCG_BACKEND=%q is ignored: use avx512, avx2 or go", limit, name)
}

package vec

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
)

// A Backend is one implementation of all the kernels.
type Backend uint8

// The backends, with the slower of each architecture first. All but Unfused return the same bits.
const (
	Unfused Backend = iota // Go, for a CPU that has no fused multiply-add
	Go
	NEON
	AVX2
	AVX512
)

func (b Backend) String() string {
	return [...]string{"go-unfused", "go", "neon", "avx2", "avx512"}[b]
}

// SIMD reports whether b is assembly.
func (b Backend) SIMD() bool { return b > Go }

// Active is the backend that the library uses.
var Active, reason = choose(best, limit, os.Getenv("HYBRIDCG_BACKEND"))

// Reason says why Active was chosen.
var Reason = reason

// best is the fastest backend that can run here, and limit says why no faster one can.
var best, limit = detect()

// native lists the assembly backends of this architecture, fastest first.
func native() []Backend {
	switch runtime.GOARCH {
	case "amd64":
		return []Backend{AVX512, AVX2}
	case "arm64":
		return []Backend{NEON}
	}
	return nil
}

// Missing says why b cannot run here. It is empty when b can.
func (b Backend) Missing() string {
	switch {
	case !b.SIMD(): // math.FMA runs anywhere, if slowly
		return ""
	case !slices.Contains(native(), b):
		return "it is not for " + runtime.GOARCH
	case b > best:
		return limit
	}
	return ""
}

// choose lowers the best backend to the one that the environment names.
func choose(best Backend, limit, name string) (Backend, string) {
	name = strings.ToLower(strings.TrimSpace(name))
	if name == "" {
		return best, limit
	}
	var names []string
	for _, b := range append(native(), Go) {
		switch {
		case name != b.String():
			names = append(names, b.String())
		case b < best:
			return b, "HYBRIDCG_BACKEND caps it at " + name
		default:
			return best, limit
		}
	}
	valid := strings.Replace(strings.Join(names, ", "), ", go", " or go", 1)
	return best, fmt.Sprintf("%s; HYBRIDCG_BACKEND=%q is ignored: use %s", limit, name, valid)
}

// Package vectest holds what the tests of the kernels share.
package vectest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Sets of backends, for Each.
var (
	All   = []vec.Backend{vec.Unfused, vec.Go, vec.NEON, vec.AVX2, vec.AVX512}
	Fused = All[1:]
	SIMD  = All[2:]
)

// Each runs a subtest named after each backend, with that backend active, and
// skips those that cannot run here.
func Each(t *testing.T, backends []vec.Backend, test func(*testing.T, vec.Backend)) {
	for _, b := range backends {
		t.Run(b.String(), func(t *testing.T) {
			if why := b.Missing(); why != "" {
				t.Skipf("%v: %s", b, why)
			}
			defer func(was vec.Backend) { vec.Active = was }(vec.Active)
			vec.Active = b
			test(t, b)
		})
	}
}

// Specials are the values that arithmetic treats apart.
var Specials = []float64{
	math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1),
	math.SmallestNonzeroFloat64, -0x1p-1030,
	math.Float64frombits(0xfff4 << 48), // a signalling NaN, which Arm's FMAXNM does not drop
}

// Random returns n numbers in [−1, 1), the same on every architecture.
func Random(seed uint64, n int) []float64 {
	source := rand.NewPCG(seed, 1)
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(int64(source.Uint64())>>10) * 0x1p-53
	}
	return x
}

// Bits returns the bits of x, with one pattern for all NaNs.
func Bits(x float64) uint64 {
	if math.IsNaN(x) {
		x = math.NaN()
	}
	return math.Float64bits(x)
}

// Differ returns the first index at which x and y differ in their Bits, or −1.
func Differ(x, y []float64) int {
	for i := range x {
		if Bits(x[i]) != Bits(y[i]) {
			return i
		}
	}
	return -1
}

// Panic returns the text with which f panics, or "" if it returns.
func Panic(f func()) (text string) {
	defer func() {
		switch r := recover().(type) {
		case string:
			text = r
		case error:
			text = r.Error()
		}
	}()
	f()
	return ""
}

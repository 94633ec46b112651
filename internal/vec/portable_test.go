//go:build amd64 && !noasm

package vec_test

import (
	"testing"

	"github.com/klauspost/cpuid/v2"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Without AVX the runtime emulates math.FMA, even if the CPU reports FMA.
func TestNoFusingWithoutAVX(t *testing.T) {
	if cpuid.CPU.Has(cpuid.AVX) {
		t.Skip("AVX works here: use -exec 'qemu-x86_64 -cpu Haswell,-xsave'")
	}
	if vec.Active != vec.Unfused {
		t.Errorf("the backend is %v", vec.Active)
	}
}

//go:build amd64 && gc && !purego && !noasm

package vec

import (
	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// detect asks two libraries, because cpuid ignores GODEBUG=cpu.* and reports
// AVX-512 on macOS before 12.2, where signals corrupt its registers.
func detect() (Backend, string) {
	for _, f := range []struct {
		name    string
		id      cpuid.FeatureID
		enabled bool
		without Backend
	}{
		{"AVX", cpuid.AVX, cpu.X86.HasAVX, portable()},
		{"FMA", cpuid.FMA3, cpu.X86.HasFMA, portable()},
		{"AVX2", cpuid.AVX2, cpu.X86.HasAVX2, portable()},
		{"AVX-512F", cpuid.AVX512F, cpu.X86.HasAVX512 && cpu.X86.HasAVX512F, AVX2},
		{"AVX-512DQ", cpuid.AVX512DQ, cpu.X86.HasAVX512DQ, AVX2},
	} {
		if !cpuid.CPU.Has(f.id) {
			return f.without, "the CPU or the operating system lacks " + f.name
		}
		if !f.enabled {
			return f.without, "GODEBUG or the operating system disables " + f.name
		}
	}
	return AVX512, "the CPU has AVX-512F, AVX-512DQ, AVX2 and FMA"
}

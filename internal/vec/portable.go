package vec

import (
	"runtime"

	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// portable returns Go where math.FMA is one instruction, and Unfused where it
// is emulated, which takes some twenty times as long.
//
//nolint:unused // by arm64 with assembly
func portable() Backend {
	switch runtime.GOARCH {
	case "arm64", "loong64", "ppc64", "ppc64le", "riscv64", "s390x":
		return Go
	case "amd64":
		// The runtime also wants AVX from the CPU and the OS, but looks before GODEBUG
		// can hide it. So does cpuid, which the build tag noasm leaves blind.
		if cpu.X86.HasFMA && (cpu.X86.HasAVX || cpuid.CPU.Has(cpuid.AVX)) {
			return Go
		}
	case "arm":
		if cpu.ARM.HasVFPv4 {
			return Go
		}
	}
	return Unfused
}

package vec

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// portable returns Go where math.FMA is one instruction, and Unfused where it
// is emulated, which takes some twenty times as long.
func portable() Backend {
	switch runtime.GOARCH {
	case "arm64", "loong64", "ppc64", "ppc64le", "riscv64", "s390x":
		return Go
	case "amd64":
		if cpu.X86.HasFMA {
			return Go
		}
	case "arm":
		if cpu.ARM.HasVFPv4 {
			return Go
		}
	}
	return Unfused
}

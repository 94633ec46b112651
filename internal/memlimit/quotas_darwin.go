package memlimit

import (
	"math"

	"golang.org/x/sys/unix"
)

// memory is the size of memory, with as much again for swap: macOS grants nearly any mapping.
func memory() quota {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return quota{math.Inf(1), math.Inf(1)}
	}
	return quota{2 * float64(size), 2 * float64(size)}
}

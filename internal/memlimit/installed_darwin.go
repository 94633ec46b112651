package memlimit

import (
	"math"

	"golang.org/x/sys/unix"
)

// installed is the size of memory, with as much again for swap: macOS grants nearly any mapping.
func installed() float64 {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return math.Inf(1)
	}
	return 2 * float64(size)
}

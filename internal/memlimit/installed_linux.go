package memlimit

import (
	"math"

	"golang.org/x/sys/unix"
)

// installed is the size of memory and swap, beyond which Linux may still grant a mapping.
func installed() float64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return math.Inf(1)
	}
	return (float64(info.Totalram) + float64(info.Totalswap)) * float64(info.Unit)
}

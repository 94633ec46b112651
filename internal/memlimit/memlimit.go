// Package memlimit tells whether an allocation can succeed. Go's runtime ends the
// process when one fails, so a library has to ask first.
package memlimit

import "math"

// small is a size that is not worth a system call.
const small = 64 << 20

// Fits reports whether the system can provide that many more bytes. It cannot
// foresee what other processes take later, and does not read a container's limit.
func Fits(bytes float64) bool {
	const addressable = min(math.MaxInt, 1<<46)
	return bytes <= small || bytes < addressable && bytes <= installed() && reserve(int(bytes))
}

//go:build race

package race

import (
	"runtime"
	"unsafe"
)

// Enabled reports whether the race detector is built in.
const Enabled = true

// Read records a read of x.
func Read[T float32 | float64](x []T) {
	if len(x) > 0 {
		runtime.RaceReadRange(unsafe.Pointer(&x[0]), int(unsafe.Sizeof(x[0]))*len(x))
	}
}

// Write records a write to x.
func Write[T float32 | float64](x []T) {
	if len(x) > 0 {
		runtime.RaceWriteRange(unsafe.Pointer(&x[0]), int(unsafe.Sizeof(x[0]))*len(x))
	}
}

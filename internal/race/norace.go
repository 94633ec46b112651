//go:build !race

package race

// Enabled reports whether the race detector is built in.
const Enabled = false

// Read does nothing without the race detector.
func Read[T float32 | float64]([]T) {}

// Write does nothing without the race detector.
func Write[T float32 | float64]([]T) {}

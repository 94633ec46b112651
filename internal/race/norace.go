//go:build !race

package race

// Enabled reports whether the race detector is built in.
const Enabled = false

// Read does nothing without the race detector.
func Read([]float64) {}

// Write does nothing without the race detector.
func Write([]float64) {}

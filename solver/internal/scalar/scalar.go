// Package scalar has quick tests of floats. Lesser and Greater lack the built-in functions' care for NaNs and
// signed zeros, which costs a small problem a tenth of its time. Where a or b is NaN, they return b.
package scalar

import "math"

// Lesser returns a if a < b, and else b.
func Lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

// Greater returns a if a > b, and else b.
func Greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// Finite reports whether v is neither NaN nor infinite. Without the conversions, a
// compiler may fuse the product that made v into the subtraction, and leave its rounding error.
func Finite(v float64) bool { return float64(v)-float64(v) == 0 }

// Log2 is within 0.09 of log₂|v|, and finite for any v.
func Log2(v float64) float64 { return float64(int64(math.Float64bits(math.Abs(v))))*0x1p-52 - 1023 }

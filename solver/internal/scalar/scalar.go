// Package scalar has min and max without the built-in functions' care for NaNs and signed
// zeros, which costs a small problem a tenth of its time. Where a or b is NaN, they return b.
package scalar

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

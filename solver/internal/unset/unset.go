// Package unset exposes a function that leaves elements of its output as they were.
package unset

import (
	"math"
	"slices"
)

const bits = 0x7ff8_0bad_0bad_0bad

// Mark is a NaN that no arithmetic produces.
var Mark = math.Float64frombits(bits)

// Fill marks every element of v.
func Fill(v []float64) {
	mark := Mark
	for i := range v {
		v[i] = mark
	}
}

// Ends marks the first and the last element of v.
func Ends(v []float64) {
	if len(v) > 0 {
		v[0], v[len(v)-1] = Mark, Mark
	}
}

// Index returns the first element of v that is still marked, or −1. Sums and products keep a mark.
func Index(v []float64) int {
	return slices.IndexFunc(v, func(e float64) bool { return math.Float64bits(math.Abs(e)) == bits })
}

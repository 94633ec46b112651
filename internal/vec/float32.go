package vec

import "math"

// Float is the type of a kernel's elements.
type Float interface{ float32 | float64 }

// FMA32 returns ab + c, rounded once. The product is exact in float64. Rounding the
// sum to nearest there and then to float32 would go wrong at ties, so it is first
// rounded to odd (Boldo and Melquiond, 2008).
func FMA32(a, b, c float32) float32 {
	product, addend := float64(float64(a)*float64(b)), float64(c)
	sum := product + addend
	part := sum - product
	lost := (product - (sum - part)) + (addend - part)
	bits := math.Float64bits(sum)
	if bits&1 == 0 && math.Abs(lost) > 0 { // lost is NaN where sum is not finite
		if (lost > 0) == (sum > 0) {
			bits++
		} else {
			bits--
		}
	}
	return float32(math.Float64frombits(bits))
}

package vec

// mulAddExactProduct is ab + c to within barely more than one rounding, for a CPU without
// fused multiply-add. It takes a fraction of the time of math.FMA there, but a and b
// must be far from overflow. The product is Dekker's, and the sum is Knuth's.
func mulAddExactProduct(a, b, c float64) float64 {
	aHigh, aLow := halves(a)
	bHigh, bLow := halves(b)
	product := float64(a * b)
	productError := aHigh*bHigh - product + aHigh*bLow + aLow*bHigh + aLow*bLow // each product is exact
	sum := product + c
	fromC := sum - product
	sumError := (product - (sum - fromC)) + (c - fromC)
	return sum + (sumError + productError)
}

// halves splits x into two numbers of 26 bits.
func halves(x float64) (high, low float64) {
	scaled := float64(x * (1<<27 + 1))
	high = scaled - (scaled - x)
	return high, x - high
}

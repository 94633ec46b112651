package approx

import "math/big"

// The constants.
var (
	Ln2       = mul(number(2), arctangent(3, +1))                                           // 2 atanh ⅓
	HalfPi    = sub(mul(number(8), arctangent(5, -1)), mul(number(2), arctangent(239, -1))) // by Machin's formula
	TwoOverPi = quo(number(1), HalfPi)
)

// arctangent returns atan(1/n) if sign is −1, and atanh(1/n) if it is +1, for n ≥ 3.
func arctangent(n, sign float64) *big.Float {
	return quo(horner(AtanhOverX.first(precision/3), quo(number(sign), number(n*n))), number(n))
}

// Split returns numbers that add up to nearly x, with the given numbers of bits.
func Split(x *big.Float, bits ...uint) (parts []float64) {
	for _, b := range bits {
		part, _ := new(big.Float).SetPrec(b).Set(x).Float64()
		parts, x = append(parts, part), sub(x, number(part))
	}
	return parts
}

// Words returns the integer part of x ≥ 0 and then its fraction, 64 bits at a time.
func Words(x *big.Float, count int) (words []uint64) {
	for range count {
		word, _ := x.Uint64()
		words, x = append(words, word), mul(sub(x, new(big.Float).SetUint64(word)), number(0x1p64))
	}
	return words
}

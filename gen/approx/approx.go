// Package approx derives the constants and the polynomials of the elementary
// functions, from their power series in high precision.
package approx

import (
	"math"
	"math/big"
)

// precision is in bits. It exceeds those of 2/π that the largest float64 needs.
const precision = 1536

func number(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

func add(a, b *big.Float) *big.Float { return new(big.Float).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return new(big.Float).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }

// A Polynomial lists its coefficients, from the constant term up.
type Polynomial []float64

// Fit returns the polynomial p of the given number of terms for which x^weight·(p(x) − f(x))
// is least from lo to hi. It takes least squares at Chebyshev's nodes, which comes close
// to the minimax. The coefficients are rounded from the lowest up, and the later ones
// make up for the rounding of the earlier.
func Fit(f Series, lo, hi float64, terms, weight int) Polynomial {
	equations := normalEquations(f, lo, hi, terms, weight)
	for pivot := terms - 1; pivot > 0; pivot-- { // leaves equation i with coefficients 0 to i
		for _, row := range equations[:pivot] {
			factor := quo(row[pivot], equations[pivot][pivot])
			for j := range row {
				row[j] = sub(row[j], mul(factor, equations[pivot][j]))
			}
		}
	}
	p := make(Polynomial, terms)
	for i, row := range equations {
		rest := row[terms]
		for j, c := range p[:i] {
			rest = sub(rest, mul(row[j], number(c)))
		}
		p[i], _ = quo(rest, row[i]).Float64()
	}
	return p
}

// normalEquations returns their rows, each with its right side last.
func normalEquations(f Series, lo, hi float64, terms, weight int) [][]*big.Float {
	const nodes, seriesTerms = 64, 64
	rows := make([][]*big.Float, terms)
	for i := range rows {
		for range terms + 1 {
			rows[i] = append(rows[i], number(0))
		}
	}
	series := f.first(seriesTerms)
	for node := range nodes {
		share := float32((1 + math.Cos(math.Pi*(float64(node)+0.5)/nodes)) / 2) // rounded, to be the same on every machine
		x := add(number(lo), mul(number(hi-lo), number(float64(share))))
		powers := []*big.Float{number(1)}
		for i := range 2 * (terms + weight) {
			powers = append(powers, mul(powers[i], x))
		}
		y := horner(series, x)
		for i, row := range rows {
			weighted := powers[2*weight+i:]
			for j := range terms {
				row[j] = add(row[j], weighted[j])
			}
			row[terms] = add(row[terms], mul(weighted[0], y))
		}
	}
	return rows
}

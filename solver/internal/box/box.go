// Package box holds bounds on the variables, for the parts that choose points of their own at which to call f.
package box

import (
	"fmt"
	"math"
)

// A Box has a bound on each side of each variable. A nil side has none.
type Box struct{ Lower, Upper []float64 }

// At returns the bounds of variable i.
func (b Box) At(i int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if b.Lower != nil {
		lower = b.Lower[i]
	}
	if b.Upper != nil {
		upper = b.Upper[i]
	}
	return lower, upper
}

// Fixed reports whether variable i cannot move.
func (b Box) Fixed(i int) bool {
	lower, upper := b.At(i)
	return lower == upper
}

// Clip returns the nearest value to v that variable i may take.
func (b Box) Clip(i int, v float64) float64 {
	switch lower, upper := b.At(i); {
	case v < lower:
		return lower
	case v > upper:
		return upper
	}
	return v
}

// Project returns x − P(x − g) for variable i, where P is Clip. It is g itself if the bounds are
// out of reach, or if g is not finite and no bound holds the variable.
func (b Box) Project(i int, x, g float64) float64 {
	lower, upper := b.At(i)
	projected := min(max(g, x-upper), x-lower)
	if math.IsInf(g, 0) && projected != 0 {
		return g
	}
	return projected
}

// Contains reports whether x has the box's length and lies in it. A NaN lies in no box.
func (b Box) Contains(x []float64) bool {
	if !b.fits(len(x)) {
		return false
	}
	for i, v := range x {
		if lower, upper := b.At(i); !(lower <= v && v <= upper) {
			return false
		}
	}
	return true
}

// Validate returns an error unless the box holds a finite point of n variables.
func (b Box) Validate(n int) error {
	if !b.fits(n) {
		return fmt.Errorf("there are %d lower and %d upper bounds for %d variables", len(b.Lower), len(b.Upper), n)
	}
	for i := range n {
		if lower, upper := b.At(i); !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			return fmt.Errorf("no number lies between lower[%d] = %g and upper[%[1]d] = %[3]g", i, lower, upper)
		}
	}
	return nil
}

func (b Box) fits(n int) bool {
	return (b.Lower == nil || len(b.Lower) == n) && (b.Upper == nil || len(b.Upper) == n)
}

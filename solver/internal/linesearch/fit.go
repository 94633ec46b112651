package linesearch

import "math"

// steepPower is the exponent above which a power law fits better than a cubic.
const steepPower = 2.2

// fit returns the minimiser of a curve through two points, or NaN if there is none.
func (s *Search) fit(a, b point) float64 {
	if a.step > b.step {
		a, b = b, a
	}
	width := b.step - a.step
	bend := (b.slope - a.slope) * width
	excess := b.deltaF - a.deltaF - a.slope*width // over the tangent at a; bend/2 for a parabola
	switch {
	case math.Abs(excess-bend/2) <= s.Noise:
		return secant(a, b) // the values add nothing but noise
	case a.slope < 0 && b.slope > 0 && excess > 0 && bend > steepPower*excess:
		return powerLaw(a, b, bend/excess)
	}
	return cubic(a, b)
}

// secant returns the zero of the line through the two slopes.
func secant(a, b point) float64 {
	if math.Abs(a.slope) > math.Abs(b.slope) {
		a, b = b, a // measure from the nearer point
	}
	return a.step + (b.step-a.step)*(a.slope/(a.slope-b.slope))
}

// powerLaw fits φ(a + u) = φ(a) + φ′(a)u + cuᵖ. Where f rises steeply, a
// cubic would cut a far too long step by only a third at a time.
func powerLaw(a, b point, p float64) float64 {
	return a.step + (b.step-a.step)*math.Exp(math.Log(a.slope/(a.slope-b.slope))/(p-1))
}

// cubic fits both values and both slopes. With u running from 0 at a to 1 at b,
// the slope is proportional to s + 2qu + 3cu².
func cubic(a, b point) float64 {
	width := b.step - a.step
	chord := (b.deltaF - a.deltaF) / width
	s, end := a.slope, b.slope
	if unit := math.Abs(s) + math.Abs(end) + math.Abs(chord); unit > 1e100 || unit < 1e-100 {
		s, end, chord = s/unit, end/unit, chord/unit // keeps the squares in range
	}
	q, c := 3*chord-2*s-end, s+end-2*chord
	root := math.Sqrt(q*q - 3*c*s)
	if q >= 0 {
		return a.step + width*(-s/(q+root))
	}
	return a.step + width*((root-q)/(3*c))
}

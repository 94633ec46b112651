package solver

import "math"

func (s *Settings) bounded() bool { return s.Lower != nil || s.Upper != nil }

// validateBounds checks the bounds of n variables.
func validateBounds(lower, upper []float64, n int) error {
	for _, side := range [...]struct {
		name   string
		bounds []float64
		beyond float64 // the infinity that leaves no room
	}{{"Lower", lower, math.Inf(1)}, {"Upper", upper, math.Inf(-1)}} {
		if side.bounds != nil && len(side.bounds) != n {
			return invalid("%s has length %d, but there are %d variables", side.name, len(side.bounds), n)
		}
		for i, bound := range side.bounds {
			if math.IsNaN(bound) || bound == side.beyond {
				return invalid("%s[%d] is %v", side.name, i, bound)
			}
		}
	}
	for i := range min(len(lower), len(upper)) {
		if lower[i] > upper[i] {
			return invalid("Lower[%d] = %v is above Upper[%[1]d] = %[3]v", i, lower[i], upper[i])
		}
	}
	return nil
}

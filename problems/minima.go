package problems

import "math"

// minimum returns the least value of f in n variables, or NaN if it is not known.
type minimum func(n float64) float64

func zero(float64) float64    { return 0 }
func unknown(float64) float64 { return math.NaN() }

func always(f float64) minimum {
	return func(float64) float64 { return f }
}

// tabulated is a minimum that is known at a few sizes only.
func tabulated(bySize map[float64]float64) minimum {
	return func(n float64) float64 {
		if f, ok := bySize[n]; ok {
			return f
		}
		return math.NaN()
	}
}

// summed is the minimum of a separable function, given that of its term i.
func summed(term func(i float64) float64) minimum {
	return func(n float64) (f float64) {
		for i := 1.0; i <= n; i++ {
			f += term(i)
		}
		return f
	}
}

// largestRoot solves s³ + ps = q, for q > 0 and a root below 2. The cubic is
// convex there, so Newton's iterates fall until rounding stops them.
func largestRoot(p, q float64) float64 {
	for s := 2.0; ; {
		next := s - (s*s*s+p*s-q)/(3*s*s+p)
		if !(next < s) {
			return s
		}
		s = next
	}
}

// penaltyMinimum is the least value of wΣ(xᵢ − 1)² + (Σxᵢ² − ¼)² in n
// variables, where all components are equal.
func penaltyMinimum(w, n float64) float64 {
	s := largestRoot((w-0.5)/(2*n), w/(2*n))
	return w*n*sq(s-1) + sq(n*s*s-0.25)
}

package problems

// start returns component i, counted from 1, of a point in n variables.
type start func(i, n int) float64

func (s start) point(n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = s(i+1, n)
	}
	return x
}

func repeat(values ...float64) start {
	return func(i, _ int) float64 { return values[(i-1)%len(values)] }
}

func thenZeros(values ...float64) start {
	return func(i, _ int) float64 {
		if i > len(values) {
			return 0
		}
		return values[i-1]
	}
}

func counting(i, _ int) float64  { return float64(i) }
func oneOverN(_, n int) float64  { return 1 / float64(n) }
func meshWidth(_, n int) float64 { return 1 / float64(n+1) }
func meshPoint(i, n int) float64 { return float64(i) * meshWidth(i, n) }

func meshParabola(i, n int) float64 {
	t := meshPoint(i, n)
	return t * (t - 1)
}

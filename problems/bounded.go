package problems

import (
	"math"
	"math/rand/v2"
	"slices"
)

// boxed is a problem with bounds. Its start lies within them.
type boxed struct {
	synthetic
	bounds func() (lower, upper []float64)
}

var inf = math.Inf(1)

var bounded = []boxed{
	torsion(5).on("torsion", 10),
	torsion(5).on("torsion", 50),
	torsion(5).on("torsion", 100),
	torsion(20).on("torsion-strong", 20),
	torsion(20).on("torsion-strong", 70),
	obstacleA.on("obstacle-a", 10),
	obstacleA.on("obstacle-a", 32),
	obstacleA.on("obstacle-a", 100),
	obstacleB.on("obstacle-b", 10),
	obstacleB.on("obstacle-b", 32),
	obstacleB.on("obstacle-b", 100),
	bearing(0.1).on("bearing", 10),
	bearing(0.1).on("bearing", 50),
	bearing(0.1).on("bearing", 100),
	bearing(0.5).on("bearing-eccentric", 20),
	bearing(0.5).on("bearing-eccentric", 70),

	nonNegative(linear.on("nnls", design{rows: 60, columns: 20})),
	nonNegative(linear.on("nnls", design{rows: 250, columns: 200, offset: 1, nonNegative: true})),
	nonNegative(linear.on("nnls-raw", design{rows: 200, columns: 40, low: -1, high: 2, offset: 1, intercept: true, nonNegative: true})),
	nonNegative(linear.on("nnls-sparse", design{rows: 3000, columns: 2000, low: -0.5, high: 0.5, filled: 8})),
	nonNegative(deconvolution(100, 2)),
	nonNegative(deconvolution(1000, 3)),
	repeated(logistic.on("boxed-logistic", design{rows: 300, columns: 100}), []float64{-0.15}, []float64{0.15}),

	// Each fit has bounds that its parameters' meaning suggests. Most also have one that cuts the free minimum off.
	repeated(refit("michaelis-menten"), []float64{0, 1e-6}, []float64{40, inf}),
	repeated(refit("saturation"), []float64{0}, nil),
	repeated(refit("arrhenius"), []float64{0, 0}, []float64{inf, 2000}),
	repeated(refit("logistic-growth"), []float64{0, 0, 0}, []float64{70, 1, 400}),
	repeated(refit("two-exponentials"), []float64{0, 0.01, 0, 0.01, 0}, nil), // on both rates, or the terms could swap
	repeated(refit("damped-oscillation"), []float64{0, 0, 600, -math.Pi, 0}, []float64{inf, 50, 900, math.Pi, 0}),
	repeated(refit("three-exponentials"), []float64{0, 0.015}, []float64{9, 10}),
	repeated(refit("seven-lorentzians"), []float64{0, 1000, 8}, []float64{inf, 1800, 25}),
	repeated(refit("ten-gaussians"), []float64{0, 0, 0.25}, []float64{inf, 22, 0.7}),
}

func boundedCases() []Case {
	cases := make([]Case, len(bounded))
	for i, b := range bounded {
		cases[i] = b.lazyCase()
		cases[i].Lower, cases[i].Upper = b.bounds()
	}
	return cases
}

// repeated bounds the variables by patterns that repeat as far as needed. A nil pattern is no bound.
func repeated(s synthetic, lower, upper []float64) boxed {
	fill := func(pattern []float64) []float64 {
		if pattern == nil {
			return nil
		}
		return repeat(pattern...).point(s.n)
	}
	return boxed{s, func() ([]float64, []float64) { return fill(lower), fill(upper) }}
}

func nonNegative(s synthetic) boxed { return repeated(s, []float64{0}, nil) }

// refit is one of the fits under a new name, and so with new noise.
func refit(name string) synthetic {
	s := fits[slices.IndexFunc(fits, func(s synthetic) bool { return s.name == name })]
	s.name = "bounded-" + name
	return s
}

// deconvolution recovers n heights, a tenth of them not zero, from noisy samples
// under a Gaussian blur of the given width.
func deconvolution(n int, width float64) synthetic {
	return synthetic{"nnls-deconvolution", n, func(rng *rand.Rand) (objective, []float64) {
		reach := int(3 * width)
		rows, truth := make([]sparseRow, n), make([]float64, n)
		for i := range rows {
			for j := max(i-reach, 0); j <= min(i+reach, n-1); j++ {
				rows[i] = append(rows[i], cell{j, math.Exp(-sq(float64(i-j)/width) / 2)})
			}
			if rng.Float64() < 0.1 {
				truth[i] = 10 * rng.ExpFloat64()
			}
		}
		return sparseRegression(rng, rows, truth, linear.draw, linear.cost, linear.lambda)
	}}
}

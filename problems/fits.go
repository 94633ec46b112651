package problems

import "math/rand/v2"

const maxFitParameters = 30

// fit is the least-squares fit of a model to noisy samples of itself.
type fit struct {
	model        curve
	times        []float64
	noise        float64 // standard deviation
	truth, guess []float64
}

// The parameters keep their natural units, which is what scales the fits badly.
// Every third goes to the suite "fits-heldout", so add new ones at the end.
var fits = []synthetic{
	fit{michaelisMenten, logSpaced(2e-4, 0.05, 24), 0.4,
		[]float64{42, 0.003},
		[]float64{25, 0.01}}.named("michaelis-menten"),
	fit{saturation, spaced(50, 2500, 25), 0.05,
		[]float64{18, 7e-4},
		[]float64{40, 2e-4}}.named("saturation"),
	fit{superposed(1, 2, powerLaw), logSpaced(1, 500, 30), 0.1,
		[]float64{0.004, 1.4, 3},
		[]float64{0.02, 1, 1}}.named("power-law"),
	fit{arrhenius, spaced(300, 600, 31), 0.1,
		[]float64{900, 2200},
		[]float64{300, 1500}}.named("arrhenius"),
	fit{sigmoid, spaced(0, 400, 41), 0.8,
		[]float64{75, 0.025, 180},
		[]float64{50, 0.01, 120}}.named("logistic-growth"),
	fit{gompertz, spaced(0, 600, 40), 0.5,
		[]float64{60, 8, 0.011},
		[]float64{40, 4, 0.005}}.named("gompertz-growth"),
	fit{superposed(2, 2, decay), spaced(0, 400, 50), 0.01,
		[]float64{6, 0.06, 2.5, 0.008, 0.4},
		[]float64{4, 0.1, 1, 0.02, 0}}.named("two-exponentials"),
	fit{superposed(1, 4, dampedWave), spaced(0, 0.05, 100), 0.05,
		[]float64{4, 60, 750, 0.6, 0.2},
		[]float64{2, 30, 700, 0, 0}}.named("damped-oscillation"),
	fit{rational, spaced(0, 60, 61), 0.03,
		[]float64{2, -0.1, 0.012, -0.04, 0.0015},
		[]float64{1, 0, 0.005, 0, 0.001}}.named("rational-quadratic"),
	fit{superposed(3, 2, decay), logSpaced(0.01, 300, 60), 0.01,
		[]float64{10, 4, 3, 0.2, 0.5, 0.01},
		[]float64{6, 2, 5, 0.5, 1, 0.03}}.named("three-exponentials"),
	fit{rational, spaced(0, 12, 60), 0.02,
		[]float64{1, 3, -0.8, 0.09, 0.3, -0.09, 0.012},
		[]float64{1.5, 2, -0.3, 0.05, 0.2, -0.03, 0.008}}.named("rational-cubic"),
	fit{superposed(2, 3, gaussian), spaced(400, 700, 120), 0.05,
		[]float64{8, 520, 22, 3, 575, 30, 1.5, -0.001},
		[]float64{6, 505, 30, 4, 595, 20, 0, 0}}.named("two-gaussians"),
	fit{superposed(3, 3, cycle), spaced(0, 180, 181), 0.2,
		[]float64{3, 12, 0.4, 1.2, 29, -1, 0.7, 67, 2, 15, 0.02},
		[]float64{2, 12.1, 0, 1, 28, -1.5, 1, 72, 1.5, 12, 0}}.named("seasonal-cycles"),
	fit{superposed(5, 3, sigmoid), spaced(2, 80, 160), 0.05,
		[]float64{-4, 1.2, 10, -12, 0.6, 26, -25, 0.9, 38, -8, 0.4, 53, -2, 1.5, 69, 100},
		[]float64{-6, 0.8, 11, -9, 0.8, 25, -20, 0.8, 39, -8, 0.8, 55, -3, 0.8, 68, 98}}.named("five-steps"),
	fit{superposed(5, 4, dampedWave), spaced(0, 0.2, 250), 0.01,
		[]float64{3, 8, 110, 0.3, 1.5, 14, 290, -0.8, 0.8, 20, 520, 1.1, 0.4, 28, 830, 0.2, 0.2, 35, 1210, -0.5},
		[]float64{2, 15, 105, 0, 1, 15, 298, 0, 1, 15, 530, 0.5, 0.5, 20, 820, 0, 0.3, 20, 1200, 0}}.named("ring-down"),
	fit{superposed(7, 3, lorentzian), spaced(1000, 1800, 240), 0.05,
		[]float64{20, 1090, 9, 4, 1180, 14, 9, 1290, 22, 35, 1370, 7, 2, 1480, 18, 14, 1590, 12, 6, 1690, 30, 0.8},
		[]float64{12, 1095, 15, 6, 1172, 15, 6, 1280, 15, 20, 1374, 15, 4, 1490, 15, 10, 1583, 15, 8, 1705, 15, 0}}.named("seven-lorentzians"),
	fit{superposed(10, 3, gaussian), spaced(0, 22, 260), 0.05,
		[]float64{40, 1.5, 0.2, 3, 3.1, 0.25, 15, 4.4, 0.3, 0.8, 6.6, 0.35, 25, 8.5, 0.4,
			9, 9.7, 0.45, 2, 12.5, 0.55, 12, 15, 0.65, 5, 16.8, 0.75, 1.2, 19.8, 0.9},
		[]float64{30, 1.4, 0.3, 5, 3, 0.3, 10, 4.5, 0.4, 1, 6.5, 0.5, 20, 8.3, 0.5,
			12, 9.9, 0.5, 3, 12.3, 0.5, 10, 14.8, 0.5, 4, 17, 0.5, 2, 19.5, 0.6}}.named("ten-gaussians"),
	fit{superposed(8, 3, lorentzian), spaced(-3, 3, 260), 0.02,
		[]float64{5, -2.4, 0.08, 12, -1.77, 0.07, 2, -1.11, 0.12, 7, -0.36, 0.09, 3, 0.12, 0.1,
			15, 0.9, 0.06, 1.2, 1.65, 0.14, 4, 2.4, 0.08, 2, -0.2, 0.05},
		[]float64{4, -2.37, 0.1, 9, -1.8, 0.1, 3, -1.07, 0.1, 5, -0.39, 0.1, 4, 0.16, 0.1,
			11, 0.92, 0.1, 2, 1.6, 0.1, 3, 2.43, 0.1, 1.5, 0, 0}}.named("lines-on-baseline"),
}

func (p fit) named(name string) synthetic {
	return synthetic{name, len(p.truth), p.build}
}

func (p fit) build(rng *rand.Rand) (objective, []float64) {
	samples, unused := normals(rng, len(p.times), p.noise), make([]float64, len(p.truth))
	for i, t := range p.times {
		samples[i] += p.model(unused, p.truth, t)
	}
	return func(g, x []float64) (f float64) {
		// An array passed to the model would escape to the heap, so the model
		// writes to g and the gradient gathers on the stack.
		var gradient [maxFitParameters]float64
		for i, t := range p.times {
			r := p.model(g, x, t) - samples[i]
			f += r * r
			axpy(2*r, g, gradient[:])
		}
		copy(g, gradient[:])
		return f
	}, p.guess
}

func spaced(first, last float64, n int) []float64 {
	times := make([]float64, n)
	for i := range times {
		times[i] = first + (last-first)*float64(i)/float64(n-1)
	}
	return times
}

func logSpaced(first, last float64, n int) []float64 {
	times := make([]float64, n)
	for i := range times {
		times[i] = geometric(first, last, i, n)
	}
	return times
}

package squares

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
)

// A curve is a model, and how to draw noisy samples of it.
type curve struct {
	name         string
	model        model
	times        []float64
	noise        float64
	truth, guess []float64
}

// curves mirrors the suites "fits" and "fits-heldout". A test holds the two together.
var curves = []curve{
	{"michaelis-menten", michaelisMenten, byRatio(2e-4, 0.05, 24), 0.4, []float64{42, 0.003}, []float64{25, 0.01}},
	{"saturation", saturation, evenly(50, 2500, 25), 0.05, []float64{18, 7e-4}, []float64{40, 2e-4}},
	{"power-law", superposed(1, 2, powerLaw), byRatio(1, 500, 30), 0.1, []float64{0.004, 1.4, 3}, []float64{0.02, 1, 1}},
	{"arrhenius", arrhenius, evenly(300, 600, 31), 0.1, []float64{900, 2200}, []float64{300, 1500}},
	{"logistic-growth", sigmoid, evenly(0, 400, 41), 0.8, []float64{75, 0.025, 180}, []float64{50, 0.01, 120}},
	{"gompertz-growth", gompertz, evenly(0, 600, 40), 0.5, []float64{60, 8, 0.011}, []float64{40, 4, 0.005}},
	{"two-exponentials", superposed(2, 2, decay), evenly(0, 400, 50), 0.01, []float64{6, 0.06, 2.5, 0.008, 0.4}, []float64{4, 0.1, 1, 0.02, 0}},
	{"damped-oscillation", superposed(1, 4, dampedWave), evenly(0, 0.05, 100), 0.05, []float64{4, 60, 750, 0.6, 0.2}, []float64{2, 30, 700, 0, 0}},
	{"rational-quadratic", rational, evenly(0, 60, 61), 0.03, []float64{2, -0.1, 0.012, -0.04, 0.0015}, []float64{1, 0, 0.005, 0, 0.001}},
	{"three-exponentials", superposed(3, 2, decay), byRatio(0.01, 300, 60), 0.01,
		[]float64{10, 4, 3, 0.2, 0.5, 0.01},
		[]float64{6, 2, 5, 0.5, 1, 0.03}},
	{"rational-cubic", rational, evenly(0, 12, 60), 0.02,
		[]float64{1, 3, -0.8, 0.09, 0.3, -0.09, 0.012},
		[]float64{1.5, 2, -0.3, 0.05, 0.2, -0.03, 0.008}},
	{"two-gaussians", superposed(2, 3, gaussian), evenly(400, 700, 120), 0.05,
		[]float64{8, 520, 22, 3, 575, 30, 1.5, -0.001},
		[]float64{6, 505, 30, 4, 595, 20, 0, 0}},
	{"seasonal-cycles", superposed(3, 3, cycle), evenly(0, 180, 181), 0.2,
		[]float64{3, 12, 0.4, 1.2, 29, -1, 0.7, 67, 2, 15, 0.02},
		[]float64{2, 12.1, 0, 1, 28, -1.5, 1, 72, 1.5, 12, 0}},
	{"five-steps", superposed(5, 3, sigmoid), evenly(2, 80, 160), 0.05,
		[]float64{-4, 1.2, 10, -12, 0.6, 26, -25, 0.9, 38, -8, 0.4, 53, -2, 1.5, 69, 100},
		[]float64{-6, 0.8, 11, -9, 0.8, 25, -20, 0.8, 39, -8, 0.8, 55, -3, 0.8, 68, 98}},
	{"ring-down", superposed(5, 4, dampedWave), evenly(0, 0.2, 250), 0.01,
		[]float64{3, 8, 110, 0.3, 1.5, 14, 290, -0.8, 0.8, 20, 520, 1.1, 0.4, 28, 830, 0.2, 0.2, 35, 1210, -0.5},
		[]float64{2, 15, 105, 0, 1, 15, 298, 0, 1, 15, 530, 0.5, 0.5, 20, 820, 0, 0.3, 20, 1200, 0}},
	{"seven-lorentzians", superposed(7, 3, lorentzian), evenly(1000, 1800, 240), 0.05,
		[]float64{20, 1090, 9, 4, 1180, 14, 9, 1290, 22, 35, 1370, 7, 2, 1480, 18, 14, 1590, 12, 6, 1690, 30, 0.8},
		[]float64{12, 1095, 15, 6, 1172, 15, 6, 1280, 15, 20, 1374, 15, 4, 1490, 15, 10, 1583, 15, 8, 1705, 15, 0}},
	{"ten-gaussians", superposed(10, 3, gaussian), evenly(0, 22, 260), 0.05,
		[]float64{40, 1.5, 0.2, 3, 3.1, 0.25, 15, 4.4, 0.3, 0.8, 6.6, 0.35, 25, 8.5, 0.4,
			9, 9.7, 0.45, 2, 12.5, 0.55, 12, 15, 0.65, 5, 16.8, 0.75, 1.2, 19.8, 0.9},
		[]float64{30, 1.4, 0.3, 5, 3, 0.3, 10, 4.5, 0.4, 1, 6.5, 0.5, 20, 8.3, 0.5,
			12, 9.9, 0.5, 3, 12.3, 0.5, 10, 14.8, 0.5, 4, 17, 0.5, 2, 19.5, 0.6}},
	{"lines-on-baseline", superposed(8, 3, lorentzian), evenly(-3, 3, 260), 0.02,
		[]float64{5, -2.4, 0.08, 12, -1.77, 0.07, 2, -1.11, 0.12, 7, -0.36, 0.09, 3, 0.12, 0.1,
			15, 0.9, 0.06, 1.2, 1.65, 0.14, 4, 2.4, 0.08, 2, -0.2, 0.05},
		[]float64{4, -2.37, 0.1, 9, -1.8, 0.1, 3, -1.07, 0.1, 5, -0.39, 0.1, 4, 0.16, 0.1,
			11, 0.92, 0.1, 2, 1.6, 0.1, 3, 2.43, 0.1, 1.5, 0, 0}},
}

// inSuite draws the data that package problems does.
func (c curve) inSuite() Problem {
	hash := fnv.New64a()
	hash.Write([]byte(c.name))
	return c.draw(rand.New(rand.NewPCG(hash.Sum64(), 0)))
}

func (c curve) draw(rng *rand.Rand) Problem {
	truth, samples := make(list, len(c.truth)), make(list, len(c.times))
	for j, v := range c.truth {
		truth[j] = re(v)
	}
	for i, t := range c.times {
		samples[i] = re(c.noise*rng.NormFloat64()) + c.model(truth, re(t))
	}
	return newProblem(c.name, c.guess, func(r, x list) list {
		for i, t := range c.times {
			r = append(r, c.model(x, re(t))-samples[i])
		}
		return r
	})
}

// Family returns count variants of each curve fit of up to 12 parameters. They have new data with no
// noise or up to 30 times as much, and starts that are up to several times as far off.
func Family(rng *rand.Rand, count int) []Problem {
	var all []Problem
	for _, base := range curves {
		for k := 0; k < count && len(base.truth) <= 12; k++ {
			c := base
			c.name, c.noise, c.guess = fmt.Sprint(c.name, "#", k), c.noise*[...]float64{1, 0, 5, 30}[k%4], nil
			for j, truth := range c.truth {
				if ratio := base.guess[j] / truth; ratio > 0 {
					c.guess = append(c.guess, truth*math.Pow(ratio, 2*rng.NormFloat64()))
				} else {
					c.guess = append(c.guess, base.guess[j])
				}
			}
			all = append(all, c.draw(rng))
		}
	}
	return all
}

func evenly(first, last float64, n int) (times []float64) {
	for i := range n {
		times = append(times, first+(last-first)*float64(i)/float64(n-1))
	}
	return times
}

func byRatio(first, last float64, n int) []float64 {
	times := evenly(0, 1, n)
	for i, t := range times {
		times[i] = first * math.Pow(last/first, t)
	}
	return times
}

type model func(p list, t complex128) complex128

// superposed adds count copies of a model of width parameters, and a polynomial in those that are left.
func superposed(count, width int, m model) model {
	return func(p list, t complex128) complex128 {
		y := polynomial(p[count*width:], t)
		for k := range count {
			y += m(p[k*width:], t)
		}
		return y
	}
}

func polynomial(p list, t complex128) (y complex128) {
	for j := len(p) - 1; j >= 0; j-- {
		y = y*t + p[j]
	}
	return y
}

func rational(p list, t complex128) complex128 {
	top := len(p)/2 + 1
	return polynomial(p[:top], t) / (1 + t*polynomial(p[top:], t))
}

func michaelisMenten(p list, t complex128) complex128 { return p[0] * t / (p[1] + t) }
func saturation(p list, t complex128) complex128      { return p[0] * (1 - exp(-p[1]*t)) }
func decay(p list, t complex128) complex128           { return p[0] * exp(-p[1]*t) }
func arrhenius(p list, t complex128) complex128       { return decay(p, 1/t) }
func powerLaw(p list, t complex128) complex128        { return decay(p, -log(t)) }
func sigmoid(p list, t complex128) complex128         { return p[0] * (1 + tanh(p[1]*(t-p[2])/2)) / 2 }
func gompertz(p list, t complex128) complex128        { return p[0] * exp(-p[1]*exp(-p[2]*t)) }
func gaussian(p list, t complex128) complex128        { return p[0] * exp(-sq((t-p[1])/p[2])) }
func lorentzian(p list, t complex128) complex128      { return p[0] / (1 + sq((t-p[1])/p[2])) }
func cycle(p list, t complex128) complex128           { return p[0] * sin(2*math.Pi*t/p[1]+p[2]) }
func dampedWave(p list, t complex128) complex128      { return decay(p, t) * cos(p[2]*t+p[3]) }

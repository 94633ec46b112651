package problems

import "math"

const (
	fromAndrei = "Andrei 2008"
	fromUsage  = "conjugate gradient literature (unverified)"
)

// The misspelt aliases are as Hamoda et al. print them.
var andrei = []definition{
	{"diagonal1", diagonal1, atLeast(1), oneOverN, summed(diagonal1Least), fromAndrei, nil},
	{"diagonal2", diagonal2, atLeast(1), oneOverN, summed(diagonal2Least), fromAndrei, []string{"Diagonal 2"}},
	{"diagonal3", diagonal3, atLeast(1), repeat(1), unknown, fromAndrei, nil},
	{"diagonal4", diagonal4, multipleOf(2), repeat(1), zero, fromAndrei, []string{"Diagonal 4"}},
	{"exbeale", exbeale, multipleOf(2), repeat(1, 0.8), zero, fromAndrei, []string{"Extended Beale"}},
	{"exdenschnb", exdenschnb, multipleOf(2), repeat(1), zero, fromAndrei, []string{"Extended Denschnb"}},
	{"exdenschnf", exdenschnf, multipleOf(2), repeat(2, 0), zero, fromAndrei, nil},
	{"exhimmelblau", exhimmelblau, multipleOf(2), repeat(1), zero, fromAndrei, []string{"Extended Himmelblau"}},
	{"expenalty", expenalty, atLeast(2), counting, expenaltyMinimum, fromAndrei, []string{"Extended Penalty"}},
	{"extridiag1", extridiag1, multipleOf(2), repeat(2), zero, fromAndrei, []string{"Extended Tridiagonal1"}},
	{"exwhiteholst", exwhiteholst, multipleOf(2), repeat(-1.2, 1), zero, fromAndrei, []string{"Extended White & Holst"}},
	{"fletcher", fletcher, atLeast(2), repeat(0), zero, fromAndrei, nil},
	{"genquartic", genquartic, atLeast(2), repeat(1), zero, fromAndrei, []string{"Generalized Quartic"}},
	{"gentridiag1", gentridiag1, atLeast(2), repeat(2), tabulated(map[float64]float64{2: 0, 12: 9.21046806378}), fromAndrei,
		[]string{"Generalized Tridiagonal1", "Generlyzed Tridiagonal1"}},
	{"gentridiag2", gentridiag2, atLeast(2), repeat(-1), unknown, fromAndrei,
		[]string{"Generalized Tridiagonal2", "Generlized Tridiagonal2"}},
	{"hager", hager, atLeast(1), repeat(1), summed(hagerLeast), fromAndrei, nil},
	{"himmelbg", himmelbg, multipleOf(2), repeat(1.5), zero, fromAndrei, nil},
	{"pertquad", pertquad, atLeast(1), repeat(0.5), zero, fromAndrei, []string{"Perturbed Quadratic"}},
	{"power1", power1, atLeast(1), repeat(1), zero, fromAndrei, nil},
	{"qf1", qf1, atLeast(1), repeat(1), func(n float64) float64 { return -0.5 / n }, fromAndrei, []string{"Quadratic QF1"}},
	{"qf2", qf2, atLeast(1), repeat(0.5), qf2Minimum, fromAndrei, []string{"Quadratic QF2", "Quadrtic QF2"}},
	{"qp2", qp2, atLeast(2), repeat(1), zero, fromAndrei, []string{"Extended Quadratic Penalty QP2"}},
	{"raydan1", raydan1, atLeast(1), repeat(1), func(n float64) float64 { return n * (n + 1) / 20 }, fromAndrei, nil},
	{"raydan2", raydan2, atLeast(1), repeat(1), func(n float64) float64 { return n }, fromAndrei, nil},
	{"shallow", shallow, multipleOf(2), repeat(10), zero, fromUsage, nil},
	{"sine", sine, atLeast(2), repeat(1), func(n float64) float64 { return 1 - n }, fromAndrei, nil},
}

func diagonal1(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		e := math.Exp(a)
		return e - i*a, e - i
	})
}

func diagonal1Least(i float64) float64 { return i * (1 - math.Log(i)) }

func diagonal2(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		e, w := math.Exp(a), 1/i
		return e - w*a, e - w
	})
}

func diagonal2Least(i float64) float64 { return (1 + math.Log(i)) / i }

func diagonal3(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		e := math.Exp(a)
		sin, cos := math.Sincos(a)
		return e - i*sin, e - i*cos
	})
}

func diagonal4(g, x []float64) float64 {
	return pairs(g, x, func(a, b float64) (f, da, db float64) {
		return (a*a + 100*b*b) / 2, a, 100 * b
	})
}

func exbeale(g, x []float64) float64 {
	return pairs(g, x, func(a, b float64) (f, da, db float64) {
		u, v, w := 1-b, 1-b*b, 1-b*b*b
		r, s, t := 1.5-a*u, 2.25-a*v, 2.625-a*w
		return r*r + s*s + t*t, -2 * (r*u + s*v + t*w), 2 * a * (r + 2*s*b + 3*t*b*b)
	})
}

func exdenschnb(g, x []float64) float64 {
	return pairs(g, x, func(a, b float64) (f, da, db float64) {
		u := a - 2
		return u*u + sq(u*b) + sq(b+1), 2 * u * (1 + b*b), 2 * (u*u*b + b + 1)
	})
}

func exdenschnf(g, x []float64) float64 {
	return pairs(g, x, func(a, b float64) (f, da, db float64) {
		r := 2*sq(a+b) + sq(a-b) - 8
		s := 5*a*a + sq(b-3) - 9
		return r*r + s*s, 4*r*(3*a+b) + 20*s*a, 4*r*(a+3*b) + 4*s*(b-3)
	})
}

func exhimmelblau(g, x []float64) float64 {
	return pairs(g, x, func(a, b float64) (f, da, db float64) {
		r, s := a*a+b-11, a+b*b-7
		return r*r + s*s, 4*a*r + 2*s, 2*r + 4*b*s
	})
}

// expenalty is Σ(xᵢ − 1)² over i < n, plus (Σxᵢ² − ¼)².
func expenalty(g, x []float64) float64 {
	last, excess := len(x)-1, sumOfSquares(x)-0.25
	g[last] = 4 * excess * x[last]
	return excess*excess + separable(g, x[:last], func(_, a float64) (f, da float64) {
		return sq(a - 1), 2*(a-1) + 4*excess*a
	})
}

// expenaltyMinimum is attained with xₙ = 0.
func expenaltyMinimum(n float64) float64 { return penaltyMinimum(1, n-1) }

func tridiag1Term(a, b float64) (f, da, db float64) {
	r, s := a+b-3, a-b+1
	cube := s * s * s
	return r*r + cube*s, 2*r + 4*cube, 2*r - 4*cube
}

func extridiag1(g, x []float64) float64  { return pairs(g, x, tridiag1Term) }
func gentridiag1(g, x []float64) float64 { return chain(g, x, tridiag1Term) }

func exwhiteholst(g, x []float64) float64 {
	return pairs(g, x, func(a, b float64) (f, da, db float64) {
		r := b - a*a*a
		return 100*r*r + sq(1-a), 2*(a-1) - 600*a*a*r, 200 * r
	})
}

// fletcher is Andrei's FLETCHCR, which is not CUTEst's.
func fletcher(g, x []float64) float64 {
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		r := b - a + 1 - a*a
		return 100 * r * r, -200 * r * (1 + 2*a), 200 * r
	})
}

func genquartic(g, x []float64) float64 {
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		r := b + a*a
		return a*a + r*r, 2*a + 4*a*r, 2 * r
	})
}

func gentridiag2(g, x []float64) float64 { return broyden(g, x, 5, -3, -1, 3) }

func hager(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		e, w := math.Exp(a), math.Sqrt(i)
		return e - w*a, e - w
	})
}

func hagerLeast(i float64) float64 { return diagonal1Least(math.Sqrt(i)) }

func himmelbg(g, x []float64) float64 {
	return pairs(g, x, func(a, b float64) (f, da, db float64) {
		q, e := 2*a*a+3*b*b, math.Exp(-a-b)
		return q * e, (4*a - q) * e, (6*b - q) * e
	})
}

// pertquad is Σ i·xᵢ² + (Σxᵢ)²/100.
func pertquad(g, x []float64) float64 {
	s := sumOf(x)
	shared := s / 50
	return s*s/100 + separable(g, x, func(i, a float64) (f, da float64) {
		return i * a * a, 2*i*a + shared
	})
}

// power1 is Andrei's POWER, which is not CUTEst's.
func power1(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		return sq(i * a), 2 * i * i * a
	})
}

// minusLast adds the gradient of −xₙ to g and returns that value.
func minusLast(g, x []float64) float64 {
	g[len(x)-1]--
	return -x[len(x)-1]
}

func qf1(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		return i * a * a / 2, i * a
	}) + minusLast(g, x)
}

func qf2(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		r := a*a - 1
		return i * r * r / 2, 2 * i * a * r
	}) + minusLast(g, x)
}

// qf2Minimum is attained where xₙ solves 2n·s(s² − 1) = 1 and the rest are ±1.
func qf2Minimum(n float64) float64 {
	s := largestRoot(-1, 0.5/n)
	return n*sq(s*s-1)/2 - s
}

// qp2 is Σ(xᵢ² − sin xᵢ)² over i < n, plus (Σxᵢ² − 100)².
func qp2(g, x []float64) float64 {
	last, excess := len(x)-1, sumOfSquares(x)-100
	g[last] = 4 * excess * x[last]
	return excess*excess + separable(g, x[:last], func(_, a float64) (f, da float64) {
		sin, cos := math.Sincos(a)
		r := a*a - sin
		return r * r, 2*r*(2*a-cos) + 4*excess*a
	})
}

func raydan1(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		e, w := math.Exp(a), i/10
		return w * (e - a), w * (e - 1)
	})
}

func raydan2(g, x []float64) float64 {
	return separable(g, x, func(_, a float64) (f, da float64) {
		e := math.Exp(a)
		return e - a, e - 1
	})
}

func shallow(g, x []float64) float64 {
	return pairs(g, x, func(a, b float64) (f, da, db float64) {
		r := a*a - b
		return r*r + sq(1-a), 4*a*r + 2*(a-1), -2 * r
	})
}

func sine(g, x []float64) float64 {
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		sin, cos := math.Sincos(a*a - b/2)
		return sin, 2 * a * cos, -cos / 2
	})
}

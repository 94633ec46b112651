package squares

import (
	"fmt"
	"math"
	"slices"
)

// MGH returns problems of Moré, Garbow and Hillstrom (1981), from their starts times each of the factors.
// Those that the suites have from the same start, or NIST's collection has, are left out.
func MGH(factors ...float64) []Problem {
	var all []Problem
	for _, p := range mgh {
		for _, factor := range factors {
			start := slices.Clone(p.start)
			for j := range start {
				if start[j] *= factor; factor != 1 && !slices.ContainsFunc(p.start, func(v float64) bool { return v != 0 }) {
					start[j] = factor
				}
			}
			if q := newProblem(fmt.Sprint(p.name, "×", factor), start, p.f); q.Cost(start) < math.MaxFloat64 {
				all = append(all, q)
			}
		}
	}
	return all
}

// rows gives the residuals for i = 1, …, m.
func rows(m int, f func(x list, i complex128) complex128) residuals {
	return func(r, x list) list {
		for i := range m {
			r = append(r, f(x, whole(i+1)))
		}
		return r
	}
}

func at(data []float64, i complex128) complex128 { return re(data[int(real(i))-1]) }

var (
	bardData     = []float64{0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39}
	gaussianData = []float64{0.0009, 0.0044, 0.0175, 0.054, 0.1295, 0.242, 0.3521, 0.3989, 0.3521, 0.242, 0.1295, 0.054, 0.0175, 0.0044, 0.0009}
)

var mgh = []struct {
	name  string
	start []float64
	f     residuals
}{
	{"rosenbrock", []float64{-1.2, 1}, rosenbrock},
	{"freudenstein-roth", []float64{0.5, -2}, catalogue["freuroth"]},
	{"powell-badly-scaled", []float64{0, 1}, pairs(func(a, b complex128) list { return list{1e4*a*b - 1, exp(-a) + exp(-b) - 1.0001} })},
	{"brown-badly-scaled", []float64{1, 1}, pairs(func(a, b complex128) list { return list{a - 1e6, b - 2e-6, a*b - 2} })},
	{"beale", []float64{1, 1}, catalogue["exbeale"]},
	{"jennrich-sampson", []float64{0.3, 0.4}, rows(10, func(x list, i complex128) complex128 { return 2 + 2*i - exp(i*x[0]) - exp(i*x[1]) })},
	{"helical-valley", []float64{-1, 0, 0}, func(r, x list) list {
		turn := atan(x[1]/x[0]) / (2 * math.Pi)
		if real(x[0]) < 0 {
			turn += 0.5
		}
		return append(r, 10*(x[2]-10*turn), 10*(sqrt(sq(x[0])+sq(x[1]))-1), x[2])
	}},
	{"bard", []float64{1, 1, 1}, rows(15, func(x list, i complex128) complex128 {
		return at(bardData, i) - x[0] - i/((16-i)*x[1]+re(min(real(i), 16-real(i)))*x[2])
	})},
	{"gaussian", []float64{0.4, 1, 0}, rows(15, func(x list, i complex128) complex128 {
		return x[0]*exp(-x[1]*sq((8-i)/2-x[2])/2) - at(gaussianData, i)
	})},
	{"gulf", []float64{5, 2.5, 0.15}, rows(99, func(x list, i complex128) complex128 {
		y := 25 + exp(log(-50*log(i/100))*2/3)
		return exp(-exp(x[2]*log(abs(y-x[1])))/x[0]) - i/100
	})},
	{"box", []float64{0, 10, 20}, rows(10, func(x list, i complex128) complex128 {
		return exp(-i/10*x[0]) - exp(-i/10*x[1]) - x[2]*(exp(-i/10)-exp(-i))
	})},
	{"powell-singular", []float64{3, -1, 0, 1}, powell},
	{"wood", []float64{-3, -1, -3, -1}, wood},
	{"brown-dennis", []float64{25, 5, -5, -1}, rows(20, func(x list, i complex128) complex128 {
		return sq(x[0]+i/5*x[1]-exp(i/5)) + sq(x[2]+x[3]*sin(i/5)-cos(i/5))
	})},
	{"biggs", []float64{1, 2, 1, 1, 1, 1}, rows(13, func(x list, i complex128) complex128 {
		t := i / 10
		return x[2]*exp(-t*x[0]) - x[3]*exp(-t*x[1]) + x[5]*exp(-t*x[4]) - (exp(-t) - 5*exp(-10*t) + 3*exp(-4*t))
	})},
	{"watson-6", make([]float64, 6), watson},
	{"watson-12", make([]float64, 12), watson},
	{"watson-20", make([]float64, 20), watson},
	{"penalty-2", slices.Repeat([]float64{0.5}, 4), penalty2},
	{"variably-dimensioned", evenly(0.9, 0, 10), func(r, x list) list {
		var s complex128
		for j, a := range x {
			r, s = append(r, a-1), s+whole(j+1)*(a-1)
		}
		return append(r, s, s*s)
	}},
	{"trigonometric", slices.Repeat([]float64{0.1}, 10), func(r, x list) list {
		s := whole(len(x))
		for _, a := range x {
			s -= cos(a)
		}
		return each(func(i, a complex128) complex128 { return s + i*(1-cos(a)) - sin(a) })(r, x)
	}},
	{"brown-almost-linear-10", slices.Repeat([]float64{0.5}, 10), almostLinear},
	{"brown-almost-linear-30", slices.Repeat([]float64{0.5}, 30), almostLinear},
	{"broyden-banded", slices.Repeat([]float64{-1}, 10), func(r, x list) list {
		for i, a := range x {
			v := a*(2+5*a*a) + 1 + a*(1+a)
			for _, b := range x[max(i-5, 0):min(i+2, len(x))] {
				v -= b * (1 + b)
			}
			r = append(r, v)
		}
		return r
	}},
	{"linear-rank-1", slices.Repeat([]float64{1}, 5), rows(10, func(x list, i complex128) (v complex128) {
		for j, a := range x {
			v += i * whole(j+1) * a
		}
		return v - 1
	})},
	{"chebyquad-8", evenly(1.0/9, 8.0/9, 8), chebyquad},
	{"chebyquad-9", evenly(0.1, 0.9, 9), chebyquad},
	{"chebyquad-10", evenly(1.0/11, 10.0/11, 10), chebyquad},
}

func watson(r, x list) list {
	for i := range 29 {
		t, slope := whole(i+1)/29, re(0)
		for j := len(x) - 1; j > 0; j-- {
			slope = slope*t + whole(j)*x[j]
		}
		r = append(r, slope-sq(polynomial(x, t))-1)
	}
	return append(r, x[0], x[1]-sq(x[0])-1)
}

func almostLinear(r, x list) list {
	s, product := sum(x)-whole(len(x)+1), x[len(x)-1]
	for _, a := range x[:len(x)-1] {
		r, product = append(r, a+s), product*a
	}
	return append(r, product-1)
}

func chebyquad(r, x list) list {
	r = append(r, make(list, len(x))...)
	for _, a := range x {
		previous, t := re(1), 2*a-1
		for i := range r {
			r[i] += t / whole(len(x))
			previous, t = t, 2*(2*a-1)*t-previous
		}
	}
	for i := 2; i <= len(r); i += 2 {
		r[i-1] += 1 / whole(i*i-1)
	}
	return r
}

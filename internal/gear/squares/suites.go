package squares

import (
	"fmt"
	"math"

	"github.com/hybridcg/hybridcg/problems"
)

// Suites returns the sums of squares of package problems: each of its catalogue that is one, at its
// fixed size or at each of the given ones, and the curve fits. A constant in f is left out.
func Suites(sizes ...int) []Problem {
	var all []Problem
	for _, p := range problems.All() {
		f, ns := catalogue[p.Name], sizes
		if _, err := p.Start(sizes[0]); err != nil {
			ns = []int{p.DefaultSize()}
		}
		for _, n := range ns {
			if start, err := p.Start(n); f != nil && err == nil {
				all = append(all, newProblem(fmt.Sprint(p.Name, "/", n), start, f))
			}
		}
	}
	for _, c := range curves {
		all = append(all, c.inSuite())
	}
	return all
}

// terms applies f to each group of width variables, which start stride apart. It is told their place, from 1.
func terms(width, stride int, f func(r, v []complex128, i complex128) []complex128) residuals {
	return func(r, x []complex128) []complex128 {
		for i := 0; i+width <= len(x); i += stride {
			r = f(r, x[i:i+width], whole(i+1))
		}
		return r
	}
}

func each(f func(i, a complex128) complex128) residuals {
	return terms(1, 1, func(r, v []complex128, i complex128) []complex128 { return append(r, f(i, v[0])) })
}

type twoVariables func(a, b complex128) []complex128

func (f twoVariables) every(stride int) residuals {
	return terms(2, stride, func(r, v []complex128, _ complex128) []complex128 { return append(r, f(v[0], v[1])...) })
}

func pairs(f twoVariables) residuals { return f.every(2) }
func chain(f twoVariables) residuals { return f.every(1) }

type list = []complex128

func join(parts ...residuals) residuals {
	return func(r, x list) list {
		for _, part := range parts {
			r = part(r, x)
		}
		return r
	}
}

func butLast(f residuals) residuals { return func(r, x list) list { return f(r, x[:len(x)-1]) } }
func firstAtOne(r, x list) list     { return append(r, x[0]-1) }
func lastAtOne(r, x list) list      { return append(r, x[len(x)-1]-1) }

func sum(x list) (s complex128) {
	for _, a := range x {
		s += a
	}
	return s
}

func sphere(radiusSquared complex128) residuals {
	return func(r, x list) list {
		s := -radiusSquared
		for _, a := range x {
			s += a * a
		}
		return append(r, s)
	}
}

// banded gives each variable a residual, from it and its neighbours, which are 0 beyond the ends.
func banded(f func(left, a, right, t, h complex128) complex128) residuals {
	return func(r, x list) list {
		h := 1 / whole(len(x)+1)
		for i, a := range x {
			var left, right complex128
			if i > 0 {
				left = x[i-1]
			}
			if i+1 < len(x) {
				right = x[i+1]
			}
			r = append(r, f(left, a, right, whole(i+1)*h, h))
		}
		return r
	}
}

var (
	links      = chain(func(a, b complex128) list { return list{a - b} })
	rosenbrock = pairs(func(a, b complex128) list { return list{10 * (b - a*a), 1 - a} })
	quartics   = each(func(i, a complex128) complex128 { return sq(a - i) })
	penalty1   = join(each(func(_, a complex128) complex128 { return root(1e-5) * (a - 1) }), sphere(0.25))
	tridiag1   = twoVariables(func(a, b complex128) list { return list{a + b - 3, sq(a - b + 1)} })
	weighted   = each(func(i, a complex128) complex128 { return sqrt(i) * a })
	wood       = terms(4, 4, func(r, v list, _ complex128) list {
		a, b, c, d := v[0], v[1], v[2], v[3]
		return append(r, 10*(b-a*a), 1-a, root(90)*(d-c*c), 1-c, root(10)*(b+d-2), root(0.1)*(b-d))
	})
	powell = terms(4, 4, func(r, v list, _ complex128) list {
		return append(r, v[0]+10*v[1], root(5)*(v[2]-v[3]), sq(v[1]-2*v[2]), root(10)*sq(v[0]-v[3]))
	})
)

var catalogue = map[string]residuals{
	"biggsb1":      join(links, firstAtOne, lastAtOne),
	"booth":        pairs(func(a, b complex128) list { return list{a + 2*b - 7, 2*a + b - 5} }),
	"bv":           banded(func(l, a, r, t, h complex128) complex128 { return 2*a - l - r + h*h*sq(a+t+1)*(a+t+1)/2 }),
	"colville":     wood,
	"diagonal4":    pairs(func(a, b complex128) list { return list{root(0.5) * a, root(50) * b} }),
	"dixon3dq":     join(func(r, x list) list { return links(r, x[1:]) }, firstAtOne, lastAtOne),
	"dqdrtic":      terms(3, 1, func(r, v list, _ complex128) list { return append(r, v[0], 10*v[1], 10*v[2]) }),
	"dqrtic":       quartics,
	"edensch":      chain(func(a, b complex128) list { return list{sq(a - 2), (a - 2) * b, b + 1} }),
	"exbeale":      pairs(func(a, b complex128) list { return list{1.5 - a*(1-b), 2.25 - a*(1-b*b), 2.625 - a*(1-b*b*b)} }),
	"exdenschnb":   pairs(func(a, b complex128) list { return list{a - 2, (a - 2) * b, b + 1} }),
	"exdenschnf":   pairs(func(a, b complex128) list { return list{2*sq(a+b) + sq(a-b) - 8, 5*a*a + sq(b-3) - 9} }),
	"exhimmelblau": pairs(func(a, b complex128) list { return list{a*a + b - 11, a + b*b - 7} }),
	"expenalty":    join(butLast(each(func(_, a complex128) complex128 { return a - 1 })), sphere(0.25)),
	"extridiag1":   pairs(tridiag1),
	"exwhiteholst": pairs(func(a, b complex128) list { return list{10 * (b - a*a*a), 1 - a} }),
	"fletchcr":     chain(func(a, b complex128) list { return list{10 * (b - a*a), 1 + a} }),
	"fletcher":     chain(func(a, b complex128) list { return list{10 * (b - a + 1 - a*a)} }),
	"freuroth":     chain(func(a, b complex128) list { return list{a - 13 + ((5-b)*b-2)*b, a - 29 + ((1+b)*b-14)*b} }),
	"genquartic":   chain(func(a, b complex128) list { return list{a, b + a*a} }),
	"genrose":      chain(func(a, b complex128) list { return list{10 * (b - a*a), b - 1} }),
	"gentridiag1":  chain(tridiag1),
	"gentridiag2":  banded(func(l, a, r, _, _ complex128) complex128 { return (5-3*a-a*a)*a - l - 3*r + 1 }),
	"ie":           integralEquation,
	"leon":         rosenbrock,
	"liarwhd": func(r, x list) list {
		for _, a := range x {
			r = append(r, 2*(a*a-x[0]), a-1)
		}
		return r
	},
	"lin":        linearFullRank,
	"matyas":     pairs(func(a, b complex128) list { return list{0.5 * (a - b), 0.1 * (a + b)} }),
	"nonscomp":   join(chain(func(a, b complex128) list { return list{2 * (b - a*a)} }), firstAtOne),
	"osb2":       osborne2,
	"pen1":       penalty1,
	"pen2":       penalty2,
	"penalty1":   penalty1,
	"pertquad":   join(weighted, func(r, x list) list { return append(r, sum(x)/10) }),
	"power1":     each(func(i, a complex128) complex128 { return i * a }),
	"qp2":        join(butLast(each(func(_, a complex128) complex128 { return a*a - sin(a) })), sphere(100)),
	"quartc":     quartics,
	"quartic":    each(func(i, a complex128) complex128 { return sqrt(i) * a * a }),
	"rosex":      rosenbrock,
	"shallow":    pairs(func(a, b complex128) list { return list{a*a - b, 1 - a} }),
	"singx":      powell,
	"sumsquares": weighted,
	"treccani":   pairs(func(a, b complex128) list { return list{a * (a + 2), b} }),
	"trid":       banded(func(l, a, r, _, _ complex128) complex128 { return (3-2*a)*a - l - 2*r + 1 }),
	"tridia":     join(firstAtOne, terms(2, 1, func(r, v list, i complex128) list { return append(r, sqrt(i+1)*(2*v[1]-v[0])) })),
	"woods":      wood,
}

// integralEquation adds each row's terms from the left, and then those from the right.
func integralEquation(r, x list) list {
	h := 1 / whole(len(x)+1)
	r = append(r, x...)
	term := func(j int) (t, u complex128) {
		t = whole(j+1) * h
		return t, h / 2 * sq(x[j]+t+1) * (x[j] + t + 1)
	}
	var left, right complex128
	for i := range x {
		t, u := term(i)
		left += t * u
		r[i] += (1 - t) * left
	}
	for i := len(x) - 1; i >= 0; i-- {
		t, u := term(i)
		r[i] += t * right
		right += (1 - t) * u
	}
	return r
}

func linearFullRank(r, x list) list {
	const rows = 500
	c := 1 + 2*sum(x)/rows
	for _, a := range x {
		r = append(r, a-c)
	}
	for range rows - len(x) {
		r = append(r, -c)
	}
	return r
}

func penalty2(r, x list) list {
	total := re(-1)
	for i, a := range x {
		if total += whole(len(x)-i) * a * a; i > 0 {
			y := exp(whole(i+1)/10) + exp(whole(i)/10)
			r = append(r, root(1e-5)*(exp(a/10)+exp(x[i-1]/10)-y), root(1e-5)*(exp(a/10)-re(math.Exp(-0.1))))
		}
	}
	return append(r, x[0]-0.2, total)
}

// osborneData is in thousandths.
var osborneData = [...]int{
	1366, 1191, 1112, 1013, 991, 885, 831, 847, 786, 725, 746, 679, 608, 655, 616, 606, 602, 626, 651, 724, 649, 649,
	694, 644, 624, 661, 612, 558, 533, 495, 500, 423, 395, 375, 372, 391, 396, 405, 428, 429, 523, 562, 607, 653,
	672, 708, 633, 668, 645, 632, 591, 559, 597, 625, 739, 710, 729, 720, 636, 581, 428, 292, 162, 98, 54,
}

func osborne2(r, x list) list {
	for i, y := range osborneData {
		t := whole(i) / 10
		v := x[0]*exp(-t*x[4]) - whole(y)/1000
		for k := 1; k < 4; k++ {
			v += x[k] * exp(-x[k+4]*sq(t-x[k+7]))
		}
		r = append(r, v)
	}
	return r
}

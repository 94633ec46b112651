package problems

import "math"

const (
	fromCUTEst = "CUTEst"
	// fromJiang marks a CUTEst name whose formula or start Jiang et al. (2022)
	// changed. Zaki et al. evidently ran that set, so it is followed here.
	fromJiang = "CUTEst, as varied by Jiang et al. 2022"
)

var cutest = []definition{
	{"bdexp", bdexp, atLeast(3), repeat(1), unknown, fromCUTEst, nil},
	{"biggsb1", biggsb1, atLeast(2), repeat(0), zero, fromCUTEst, nil},
	{"cosine", cosine, atLeast(2), repeat(1), func(n float64) float64 { return 1 - n }, fromCUTEst, nil},
	{"dixon3dq", dixon3dq, atLeast(3), repeat(-1), zero, fromCUTEst, nil},
	{"dqdrtic", dqdrtic, atLeast(3), repeat(3), zero, fromCUTEst, nil},
	{"dqrtic", dqrtic, atLeast(1), repeat(2), zero, fromCUTEst, nil},
	{"edensch", edensch, atLeast(2), repeat(0), tabulated(map[float64]float64{12: 75.2845924651}), fromJiang, nil},
	{"eg2", eg2, atLeast(2), repeat(1), func(n float64) float64 { return 0.5 - n }, fromJiang, nil},
	{"fletcbv3", fletcbv3, atLeast(2), meshPoint, unknown, fromCUTEst, nil},
	{"fletchcr", fletchcr, atLeast(2), repeat(0), unknown, fromJiang, nil},
	{"freuroth", freuroth, atLeast(2), thenZeros(0.5, -2), unknown, fromCUTEst, nil},
	{"genrose", genrose, atLeast(2), meshWidth, always(1), fromJiang, nil},
	{"liarwhd", liarwhd, atLeast(2), repeat(4), zero, fromCUTEst, nil},
	{"nonscomp", nonscomp, atLeast(2), repeat(3), zero, fromCUTEst, nil},
	{"penalty1", pen1, atLeast(1), repeat(-1), pen1Minimum, fromJiang, []string{"penalty 1"}},
	{"quartc", dqrtic, atLeast(1), repeat(2), zero, fromCUTEst, nil},
	{"tridia", tridia, atLeast(2), repeat(1), zero, fromCUTEst, nil},
	{"woods", woods, multipleOf(4), repeat(0), zero, fromJiang, []string{"Extended Wood"}},
}

// bdexp is Σ s·exp(−xᵢ₊₂·s), with s = xᵢ + xᵢ₊₁.
func bdexp(g, x []float64) (f float64) {
	g[0], g[1] = 0, 0
	for i := 2; i < len(x); i++ {
		s := x[i-2] + x[i-1]
		e := math.Exp(-x[i] * s)
		ds := e * (1 - x[i]*s)
		f += s * e
		g[i-2] += ds
		g[i-1] += ds
		g[i] = -s * s * e
	}
	return f
}

// squaredDifferences is Σ(xᵢ − xᵢ₊₁)².
func squaredDifferences(g, x []float64) float64 {
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		r := a - b
		return r * r, 2 * r, -2 * r
	})
}

func biggsb1(g, x []float64) float64 {
	return squaredDifferences(g, x) + anchor(g, x, 0) + anchor(g, x, len(x)-1)
}

func cosine(g, x []float64) float64 {
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		sin, cos := math.Sincos(a*a - b/2)
		return cos, -2 * a * sin, sin / 2
	})
}

// dixon3dq is biggsb1 without the link from x₁ to x₂.
func dixon3dq(g, x []float64) float64 {
	g[0] = 0
	return squaredDifferences(g[1:], x[1:]) + anchor(g, x, 0) + anchor(g, x, len(x)-1)
}

// dqdrtic is Σ(xᵢ² + 100xᵢ₊₁² + 100xᵢ₊₂²), gathered by variable.
func dqdrtic(g, x []float64) float64 {
	n := float64(len(x))
	return separable(g, x, func(i, a float64) (f, da float64) {
		w := 0.0
		if i < n-1 {
			w = 1
		}
		if i > 1 && i < n {
			w += 100
		}
		if i > 2 {
			w += 100
		}
		return w * a * a, 2 * w * a
	})
}

func dqrtic(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		r := a - i
		return sq(r * r), 4 * r * r * r
	})
}

func edensch(g, x []float64) float64 {
	return 16 + chain(g, x, func(a, b float64) (f, da, db float64) {
		u := a - 2
		return sq(u*u) + sq(u*b) + sq(b+1), 4*u*u*u + 2*u*b*b, 2*u*u*b + 2*(b+1)
	})
}

// eg2 is Σ sin(x₁ + xᵢ² − 1) over i < n, plus ½ sin xₙ².
func eg2(g, x []float64) float64 {
	last, dFirst := len(x)-1, 0.0
	f := separable(g, x[:last], func(_, a float64) (f, da float64) {
		sin, cos := math.Sincos(x[0] + a*a - 1)
		dFirst += cos
		return sin, 2 * a * cos
	})
	sin, cos := math.Sincos(sq(x[last]))
	g[0] += dFirst
	g[last] = x[last] * cos
	return f + sin/2
}

// fletcbv3 is p·(½(x₁² + Σ(xᵢ − xᵢ₊₁)² + xₙ²) − Σ((1 + 2k)xᵢ + k cos xᵢ)), with k = (n + 1)².
func fletcbv3(g, x []float64) float64 {
	const p = 1e-8
	last, k := len(x)-1, sq(float64(len(x)+1))
	f := (squaredDifferences(g, x) + sq(x[0]) + sq(x[last])) / 2
	g[0] += 2 * x[0]
	g[last] += 2 * x[last]
	for i, a := range x {
		sin, cos := math.Sincos(a)
		f -= (1+2*k)*a + k*cos
		g[i] = p * (g[i]/2 - (1 + 2*k) + k*sin)
	}
	return p * f
}

// fletchcr has Jiang et al.'s (1 + a)² where CUTEst has (1 − a)².
func fletchcr(g, x []float64) float64 {
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		r := b - a*a
		return 100*r*r + sq(1+a), 2*(1+a) - 400*a*r, 200 * r
	})
}

func freuroth(g, x []float64) float64 {
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		r := a - 13 + ((5-b)*b-2)*b
		s := a - 29 + ((1+b)*b-14)*b
		return r*r + s*s, 2 * (r + s), 2 * (r*((10-3*b)*b-2) + s*((2+3*b)*b-14))
	})
}

func genrose(g, x []float64) float64 {
	return 1 + chain(g, x, func(a, b float64) (f, da, db float64) {
		r := b - a*a
		return 100*r*r + sq(b-1), -400 * a * r, 200*r + 2*(b-1)
	})
}

// liarwhd is Σ(4(xᵢ² − x₁)² + (xᵢ − 1)²).
func liarwhd(g, x []float64) float64 {
	first, dFirst := x[0], 0.0
	f := separable(g, x, func(_, a float64) (f, da float64) {
		r := a*a - first
		dFirst -= 8 * r
		return 4*r*r + sq(a-1), 16*a*r + 2*(a-1)
	})
	g[0] += dFirst
	return f
}

func nonscomp(g, x []float64) float64 {
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		r := b - a*a
		return 4 * r * r, -16 * a * r, 8 * r
	}) + anchor(g, x, 0)
}

// tridia is (x₁ − 1)² + Σ i(2xᵢ − xᵢ₋₁)².
func tridia(g, x []float64) float64 {
	i := 1.0
	return chain(g, x, func(a, b float64) (f, da, db float64) {
		i++
		r := 2*b - a
		return i * r * r, -2 * i * r, 4 * i * r
	}) + anchor(g, x, 0)
}

func woods(g, x []float64) float64 {
	return quads(g, x, func(a, b, c, d float64) (f, da, db, dc, dd float64) {
		r, s, t, u := b-a*a, d-c*c, b+d-2, b-d
		f = 100*r*r + sq(1-a) + 90*s*s + sq(1-c) + 10*t*t + 0.1*u*u
		return f, 2*(a-1) - 400*a*r, 200*r + 20*t + 0.2*u, 2*(c-1) - 360*c*s, 180*s + 20*t - 0.2*u
	})
}

package problems

import "math"

const fromMGH = "Moré, Garbow and Hillstrom 1981"

var mgh = []definition{
	{"bv", bv, atLeast(2), meshParabola, zero, fromMGH, nil},
	{"ie", ie, atLeast(2), meshParabola, zero, fromMGH, nil},
	{"lin", lin, atLeast(1).usually(120), repeat(1), linSpareRows, fromMGH, nil},
	{"osb2", osb2, exactly(11), repeat(1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5), always(0.0401377362935), fromMGH, nil},
	{"pen1", pen1, atLeast(1), counting, pen1Minimum, fromMGH, nil},
	{"pen2", pen2, atLeast(2).usually(120), repeat(0.5), tabulated(map[float64]float64{4: 9.376293e-6, 10: 2.9366054e-4}), fromMGH, nil},
	{"rosex", rosex, multipleOf(2), repeat(-1.2, 1), zero, fromMGH, []string{"Extended Rosenbrock"}},
	{"singx", singx, multipleOf(4), repeat(3, -1, 0, 1), zero, fromMGH, []string{"Extended Powell"}},
	{"trid", trid, atLeast(2), repeat(-1), zero, fromMGH, nil},
}

// neighbours returns xᵢ₋₁ and xᵢ₊₁, which are 0 beyond the ends.
func neighbours(x []float64, i int) (left, right float64) {
	if i > 0 {
		left = x[i-1]
	}
	if i+1 < len(x) {
		right = x[i+1]
	}
	return left, right
}

// bv, the discrete boundary value problem, has the residuals
// 2xᵢ − xᵢ₋₁ − xᵢ₊₁ + ½h²(xᵢ + tᵢ + 1)³, with h = 1/(n + 1) and tᵢ = ih.
func bv(g, x []float64) (f float64) {
	h, previous := 1/float64(len(x)+1), 0.0
	for i, a := range x {
		left, right := neighbours(x, i)
		u := a + float64(i+1)*h + 1
		r := 2*a - left - right + h*h*(u*u*u)/2
		f += r * r
		g[i] = r*(4+3*h*h*u*u) - 2*previous
		if i > 0 {
			g[i-1] -= 2 * r
		}
		previous = r
	}
	return f
}

// ie, the discrete integral equation, has the residuals
//
//	rᵢ = xᵢ + ½h((1 − tᵢ) Σ_{j≤i} tⱼuⱼ + tᵢ Σ_{j>i} (1 − tⱼ)uⱼ),  uⱼ = (xⱼ + tⱼ + 1)³.
//
// Running sums make it O(n). g holds the sums over j > i, then r, then the gradient.
func ie(g, x []float64) (f float64) {
	h := 1 / float64(len(x)+1)
	var uAbove, uBelow, rAbove, rBelow float64
	for i := len(x) - 1; i >= 0; i-- {
		t := float64(i+1) * h
		v := x[i] + t + 1
		g[i] = uAbove
		uAbove += (1 - t) * v * v * v
	}
	for i, a := range x {
		t := float64(i+1) * h
		v := a + t + 1
		uBelow += t * v * v * v
		r := a + h/2*((1-t)*uBelow+t*g[i])
		f += r * r
		g[i] = r
		rAbove += (1 - t) * r
	}
	for i, a := range x {
		t, r := float64(i+1)*h, g[i]
		g[i] = 2*r + 3*h*sq(a+t+1)*(t*rAbove+(1-t)*rBelow)
		rAbove -= (1 - t) * r
		rBelow += t * r
	}
	return f
}

// linRows stays fixed even when n exceeds it, as in Jiang et al. (2022).
const linRows = 500

// linSpareRows counts the residuals without a variable of their own. It is also the minimum.
func linSpareRows(n float64) float64 { return max(0, linRows-n) }

// lin, the linear function of full rank, is Σ(xᵢ − c)² + max(0, m − n)c², with c = 1 + (2/m)Σxᵢ.
func lin(g, x []float64) float64 {
	n, s := float64(len(x)), sumOf(x)
	c, spare := 1+2*s/linRows, linSpareRows(n)
	shared := 4 * ((spare+n)*c - s) / linRows
	return spare*c*c + separable(g, x, func(_, a float64) (f, da float64) {
		return sq(a - c), 2*(a-c) + shared
	})
}

var osborneData = [...]float64{
	1.366, 1.191, 1.112, 1.013, 0.991, 0.885, 0.831, 0.847, 0.786, 0.725, 0.746, 0.679, 0.608,
	0.655, 0.616, 0.606, 0.602, 0.626, 0.651, 0.724, 0.649, 0.649, 0.694, 0.644, 0.624, 0.661,
	0.612, 0.558, 0.533, 0.495, 0.500, 0.423, 0.395, 0.375, 0.372, 0.391, 0.396, 0.405, 0.428,
	0.429, 0.523, 0.562, 0.607, 0.653, 0.672, 0.708, 0.633, 0.668, 0.645, 0.632, 0.591, 0.559,
	0.597, 0.625, 0.739, 0.710, 0.729, 0.720, 0.636, 0.581, 0.428, 0.292, 0.162, 0.098, 0.054,
}

// osb2, Osborne's second problem, fits x₁exp(−x₅t) + Σ xₖexp(−xₖ₊₄(t − xₖ₊₇)²), k = 2, 3, 4.
func osb2(g, x []float64) (f float64) {
	clear(g)
	for i, y := range osborneData[:] {
		t := float64(i) / 10
		e := [4]float64{math.Exp(-t * x[4])}
		r := x[0]*e[0] - y
		for k := 1; k < 4; k++ {
			e[k] = math.Exp(-x[k+4] * sq(t-x[k+7]))
			r += x[k] * e[k]
		}
		f += r * r
		g[0] += 2 * r * e[0]
		g[4] -= 2 * r * e[0] * x[0] * t
		for k := 1; k < 4; k++ {
			w, offset := 2*r*e[k], t-x[k+7]
			g[k] += w
			g[k+4] -= w * x[k] * offset * offset
			g[k+7] += 2 * w * x[k] * x[k+4] * offset
		}
	}
	return f
}

const penaltyWeight = 1e-5

// pen1 is 10⁻⁵Σ(xᵢ − 1)² + (Σxᵢ² − ¼)².
func pen1(g, x []float64) float64 {
	excess := sumOfSquares(x) - 0.25
	return excess*excess + penaltyWeight*separable(g, x, func(_, a float64) (f, da float64) {
		return sq(a - 1), 2*penaltyWeight*(a-1) + 4*excess*a
	})
}

func pen1Minimum(n float64) float64 { return penaltyMinimum(penaltyWeight, n) }

// pen2 is, with eᵢ = exp(xᵢ/10) and yᵢ = exp(i/10) + exp((i − 1)/10),
//
//	(x₁ − 0.2)² + 10⁻⁵ Σ_{i≥2} ((eᵢ + eᵢ₋₁ − yᵢ)² + (eᵢ − exp(−0.1))²) + (Σ(n − i + 1)xᵢ² − 1)².
func pen2(g, x []float64) float64 {
	excess := -1.0
	for i, a := range x {
		excess += float64(len(x)-i) * a * a
	}
	for i, a := range x {
		g[i] = 4 * excess * float64(len(x)-i) * a
	}
	g[0] += 2 * (x[0] - 0.2)
	floor, misfit := math.Exp(-0.1), 0.0
	ePrev, targetPrev := math.Exp(x[0]/10), math.Exp(0.1)
	for i := 1; i < len(x); i++ {
		e, target := math.Exp(x[i]/10), math.Exp(float64(i+1)/10)
		r, s := e+ePrev-(target+targetPrev), e-floor
		misfit += r*r + s*s
		g[i-1] += penaltyWeight / 5 * r * ePrev
		g[i] += penaltyWeight / 5 * (r + s) * e
		ePrev, targetPrev = e, target
	}
	return sq(x[0]-0.2) + penaltyWeight*misfit + excess*excess
}

// rosex sums 100(b − a²)² + (1 − a)² over pairs. Benchmarks lean on it, so it
// has its own loop, which saves a tenth of the time by applying the 100 once.
func rosex(g, x []float64) float64 {
	g = g[:len(x)]
	var walls, floor float64
	for i := 0; i < len(x)-1; i += 2 {
		a := x[i]
		r, s := x[i+1]-a*a, a-1
		db := 200 * r
		walls += r * r
		floor += s * s
		g[i], g[i+1] = 2*(s-a*db), db
	}
	return 100*walls + floor
}

func singx(g, x []float64) float64 {
	return quads(g, x, func(a, b, c, d float64) (f, da, db, dc, dd float64) {
		r, s, t, u := a+10*b, c-d, b-2*c, a-d
		t3, u3 := t*t*t, u*u*u
		return r*r + 5*s*s + t3*t + 10*u3*u, 2*r + 40*u3, 20*r + 4*t3, 10*s - 8*t3, -10*s - 40*u3
	})
}

func trid(g, x []float64) float64 { return broyden(g, x, 3, -2, 0, 2) }

// broyden has the tridiagonal residuals (c₁ + c₂xᵢ + c₃xᵢ²)xᵢ − xᵢ₋₁ − upper·xᵢ₊₁ + 1.
func broyden(g, x []float64, c1, c2, c3, upper float64) (f float64) {
	previous := 0.0
	for i, a := range x {
		left, right := neighbours(x, i)
		r := (c1+c2*a+c3*a*a)*a - left - upper*right + 1
		f += r * r
		g[i] = 2 * (r*(c1+2*c2*a+3*c3*a*a) - upper*previous)
		if i > 0 {
			g[i-1] -= 2 * r
		}
		previous = r
	}
	return f
}

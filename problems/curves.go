package problems

import "math"

// curve returns a model's value at t and overwrites dp with its derivatives by the parameters p.
type curve func(dp, p []float64, t float64) float64

// superposed adds count copies of a curve of width parameters. Any parameters
// left over are the coefficients of a polynomial baseline.
func superposed(count, width int, c curve) curve {
	return func(dp, p []float64, t float64) (y float64) {
		for range count {
			y += c(dp[:width], p[:width], t)
			dp, p = dp[width:], p[width:]
		}
		return y + polynomial(dp, p, t)
	}
}

// polynomial is p₁ + p₂t + p₃t² + ....
func polynomial(dp, p []float64, t float64) (y float64) {
	power := 1.0
	for i, c := range p {
		dp[i] = power
		y += c * power
		power *= t
	}
	return y
}

// rational is (p₁ + ... + pₖ₊₁tᵏ) / (1 + pₖ₊₂t + ... + p₂ₖ₊₁tᵏ).
func rational(dp, p []float64, t float64) float64 {
	top := len(p)/2 + 1
	denominator := 1 + t*polynomial(dp[top:], p[top:], t)
	y := polynomial(dp[:top], p[:top], t) / denominator
	for i := range dp {
		dp[i] /= denominator
		if i >= top {
			dp[i] *= -y * t
		}
	}
	return y
}

// michaelisMenten is p₁t / (p₂ + t).
func michaelisMenten(dp, p []float64, t float64) float64 {
	dp[0] = t / (p[1] + t)
	dp[1] = -p[0] * dp[0] / (p[1] + t)
	return p[0] * dp[0]
}

// saturation is p₁(1 − exp(−p₂t)).
func saturation(dp, p []float64, t float64) float64 {
	e := math.Exp(-p[1] * t)
	dp[0], dp[1] = 1-e, p[0]*t*e
	return p[0] * (1 - e)
}

// decay is p₁exp(−p₂t).
func decay(dp, p []float64, t float64) float64 {
	e := math.Exp(-p[1] * t)
	dp[0], dp[1] = e, -p[0]*t*e
	return p[0] * e
}

// arrhenius is p₁exp(−p₂/t).
func arrhenius(dp, p []float64, t float64) float64 { return decay(dp, p, 1/t) }

// powerLaw is p₁t^p₂.
func powerLaw(dp, p []float64, t float64) float64 { return decay(dp, p, -math.Log(t)) }

// sigmoid is p₁ / (1 + exp(−p₂(t − p₃))).
func sigmoid(dp, p []float64, t float64) float64 {
	s := 1 / (1 + math.Exp(-p[1]*(t-p[2])))
	slope := p[0] * s * (1 - s)
	dp[0], dp[1], dp[2] = s, slope*(t-p[2]), -slope*p[1]
	return p[0] * s
}

// gompertz is p₁exp(−p₂exp(−p₃t)).
func gompertz(dp, p []float64, t float64) float64 {
	inner := math.Exp(-p[2] * t)
	outer := math.Exp(-p[1] * inner)
	y := p[0] * outer
	dp[0], dp[1], dp[2] = outer, -y*inner, y*p[1]*t*inner
	return y
}

// gaussian is p₁exp(−z²), with z = (t − p₂)/p₃.
func gaussian(dp, p []float64, t float64) float64 {
	z := (t - p[1]) / p[2]
	e := math.Exp(-z * z)
	shift := 2 * p[0] * e * z / p[2]
	dp[0], dp[1], dp[2] = e, shift, shift*z
	return p[0] * e
}

// lorentzian is p₁ / (1 + z²), with z = (t − p₂)/p₃.
func lorentzian(dp, p []float64, t float64) float64 {
	z := (t - p[1]) / p[2]
	l := 1 / (1 + z*z)
	shift := 2 * p[0] * l * l * z / p[2]
	dp[0], dp[1], dp[2] = l, shift, shift*z
	return p[0] * l
}

// cycle is p₁sin(2πt/p₂ + p₃).
func cycle(dp, p []float64, t float64) float64 {
	angle := 2 * math.Pi * t / p[1]
	sin, cos := math.Sincos(angle + p[2])
	dp[0], dp[1], dp[2] = sin, -p[0]*cos*angle/p[1], p[0]*cos
	return p[0] * sin
}

// dampedWave is p₁exp(−p₂t)cos(p₃t + p₄).
func dampedWave(dp, p []float64, t float64) float64 {
	e := math.Exp(-p[1] * t)
	sin, cos := math.Sincos(p[2]*t + p[3])
	y, phase := p[0]*e*cos, -p[0]*e*sin
	dp[0], dp[1], dp[2], dp[3] = e*cos, -t*y, t*phase, phase
	return y
}

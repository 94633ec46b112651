package fit

import "math"

// A Loss says what a residual r costs. With c = Settings.LossScale and z = (r/c)², it costs c²ρ(z).
type Loss int

// The losses. Each is r² for a small r.
const (
	Squared Loss = iota // ρ = z
	Huber               // ρ = z up to 1, and 2√z − 1 beyond
	SoftL1              // ρ = 2√(1 + z) − 2
	Cauchy              // ρ = ln(1 + z). It all but ignores far outliers, and may have several minima
)

// root returns √ρ(t²) with the sign of t, and its derivative. A robust fit is the plain fit of these roots.
func (l Loss) root(t float64) (root, slope float64) {
	size := math.Abs(t)
	switch {
	case size < 0x1p-27 || l == Huber && size <= 1:
		return t, 1
	case l == Huber:
		root = math.Sqrt(2*size - 1)
	case l == SoftL1:
		root = size * math.Sqrt(2/(math.Hypot(1, t)+1))
	case size < 0x1p27:
		root = math.Sqrt(math.Log1p(t * t))
	default:
		root = math.Sqrt(2 * math.Log(size))
	}
	psi, _ := l.influence(size)
	return math.Copysign(root, t), psi / root
}

// influence returns ψ, the derivative of ½ρ(t²), and ψ′.
func (l Loss) influence(t float64) (psi, slope float64) {
	switch {
	case l == SoftL1:
		w := 1 / math.Hypot(1, t)
		return t * w, w * w * w
	case l == Cauchy:
		w := 1 / (1 + t*t)
		return t * w, w * (2*w - 1)
	case math.Abs(t) > 1:
		return math.Copysign(1, t), 0
	}
	return t, 1
}

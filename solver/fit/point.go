package fit

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/fit/internal/qr"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A point holds the residuals r at x, and their Jacobian J. The cost is ‖r‖². The fit
// works with the norm, which does not overflow or underflow in any units that r can have.
type point struct {
	x     []float64
	plain []float64 // the residuals before the loss; r itself if there is none
	r     []float64
	norm  float64
	noise float64 // the norm of the errors in r, where differences have measured it

	// Row i of J is that of jac times weights[i], or 1 if weights is nil.
	jac, weights   []float64
	differentiated bool

	qr      qr.Factorization
	cosines []float64 // between r and each column of J

	scratch []float64
}

func (o *objective) newPoint() *point {
	short, long := make([]float64, 2*o.n), make([]float64, o.rows*(o.n+1))
	p := &point{x: short[:o.n:o.n], cosines: short[o.n:], plain: long[:o.rows:o.rows], jac: long[o.rows:], qr: qr.New(o.rows, o.n), scratch: o.scratch}
	if p.r = p.plain; o.set.Loss != Squared {
		p.r, p.weights = make([]float64, o.rows), make([]float64, o.rows)
	}
	return p
}

// factor reports whether J is finite.
func (p *point) factor() bool {
	p.qr.Factor(p.jac, p.weights, p.r, p.norm)
	p.qr.R.Gradient(p.cosines)
	return firstNonFinite(p.qr.Norms) < 0 && firstNonFinite(p.cosines) < 0
}

// slope returns element j of Jᵀr/‖r‖, the gradient of the norm.
func (p *point) slope(j int) float64 { return p.cosines[j] * p.qr.Norms[j] }

// fallTo returns the fraction of the cost that a move to q removes: −Inf if q is outside the domain.
func (p *point) fallTo(q *point) float64 {
	if !scalar.Finite(q.norm) {
		return math.Inf(-1)
	}
	return (p.norm - q.norm) / p.norm * (1 + q.norm/p.norm)
}

// addProduct sets v ← v + αJs.
func (p *point) addProduct(v, s []float64, alpha float64) {
	if p.weights == nil {
		vec.Active.MulVec(p.jac, len(s), v, s, alpha)
		return
	}
	clear(p.scratch)
	vec.Active.MulVec(p.jac, len(s), p.scratch, s, 1)
	vec.Active.Mul(p.scratch, p.scratch, p.weights)
	vec.Active.Axpy(v, p.scratch, alpha)
}

// transposedProduct sets g ← Jᵀv/size, where v is of about that size.
func (p *point) transposedProduct(g, v []float64, size float64) {
	vec.Active.Scale(p.scratch, v, 1/size)
	if p.weights != nil {
		vec.Active.Mul(p.scratch, p.scratch, p.weights)
	}
	clear(g)
	vec.Active.MulTransVec(p.jac, len(g), p.scratch, g, 1)
}

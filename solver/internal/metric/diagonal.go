package metric

import (
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// ScaleVectors is how many vectors the diagonal takes.
const ScaleVectors = 2

// A diagonal learns each variable's scale, as the ratio of its share in the steps s to
// its share in the changes y of the gradient:
//
//	Dᵢ = √(pᵢ/qᵢ)      pᵢ = Σ w·sᵢ²/sᵀy      qᵢ = Σ w·yᵢ²/sᵀy
//
// That minimises Σ w(sᵀD⁻¹s + yᵀDy)/sᵀy, whose terms are least where s = Dy.
type diagonal struct {
	p, q  []float64
	pairs float64 // taken in so far
	unit  float64 // γ of the first pair, in the caller's units: p and q hold D over that

	decay, pull, dWeight, yWeight float64 // for the pair in hand

	score   float64 // by how many bits D has lately beaten the other base
	trusted bool    // it is the base
	gain    float64 // c in z = cDg, which makes yᵀ(cD)y = ‖y‖²
	dd      float64 // dᵀ(cD)⁻¹d
}

const (
	diagonalSums = 3 // those of vec.Adapt

	// The kth pair has a weight near k to this power. D thus follows the first steps
	// closely, and then changes ever more slowly, which spares conjugacy.
	recency = 5
	// pullShare is the weight of the last D beside a pair's. It holds the scale of a variable that is not moving.
	pullShare = 0.01

	// A diagonal that only fits noise does harm, most of all where f has a symmetry.
	// So it must beat the other base by this many bits, in a running mean with the given weight.
	margin, scoreWeight = 0.6, 0.2
)

func (d *diagonal) allocate(n int) {
	v := vec.Alloc(ScaleVectors, n)
	d.p, d.q = v[0], v[1]
}

func (d *diagonal) reset() { d.pairs, d.score, d.trusted = 0, 0, false }

// prepare weighs a pair with the given γ = sᵀy/yᵀy.
func (d *diagonal) prepare(p *pair, gamma float64, units space.Units, size float64) {
	if d.pairs == 0 {
		d.begin(units.In(gamma), size)
	}
	d.pairs++
	ratio := units.In(p.alpha) / d.unit
	d.decay, d.dWeight, d.yWeight = d.pairs/(d.pairs+recency), p.rho*ratio, p.rho/ratio
}

func (d *diagonal) begin(unit, size float64) {
	d.unit, d.pull = unit, pullShare/size
	for i, share := 0, 1/size; i < len(d.p); i++ {
		d.p[i], d.q[i] = share, share
	}
}

// A forecast is what the user's preconditioner makes of a pair: u = M⁻¹y.
type prediction struct {
	yu     float64
	uu, du float64 // weighed by D⁻¹; 0 if there is no preconditioner
}

// scorePair scores D by how well it foresaw a pair that it had not yet seen. A base H
// misses by 1/cos² of the angle between s and Hy, which is sᵀH⁻¹s·yᵀHy/(sᵀy)² in H's own norm.
func (d *diagonal) scorePair(p *pair, sums []float64, user *prediction) {
	dd, yy, yyNew := sums[0], sums[1], sums[2]
	d.gain = p.yy / yyNew
	d.dd = dd * (yy / p.yy) // as if the pair had not changed the miss
	if !(d.gain > 0 && d.dd > 0 && scalar.Finite(d.gain+d.dd)) {
		d.reset()
		return
	}
	bits := scalar.Log2(p.dd) - scalar.Log2(d.dd)
	if user.uu > 0 { // M is not known, so both angles are in D's norm
		bits = scalar.Log2(user.uu) - scalar.Log2(yy) + 2*(scalar.Log2(p.dy)-scalar.Log2(user.du))
	}
	d.score += scoreWeight * (bits - d.score)
	d.trusted = d.score > margin
}

// set starts from a measured diagonal whose typical element is γ, as if from a first pair that it had foreseen well.
func (d *diagonal) set(scale []float64, gamma float64, units space.Units, size float64) {
	d.begin(units.In(gamma), size)
	for i, v := range scale {
		d.p[i], d.q[i] = d.p[i]*(v/gamma), d.q[i]*(gamma/v)
	}
	d.pairs, d.score, d.trusted, d.gain = 1, 4*margin, true, 1
}

package fit

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/fit/internal/trust"
)

const (
	confirmSize     = 1e-6 // the change of r that a probe makes, over ‖r‖
	confirmProbes   = 8
	confirmResidual = 0.25 // beside elements of about 1
)

// confirmMinimum looks for signs that a stationary point of full rank is a saddle, which a symmetric
// start can lead to, or that the Jacobian is wrong. One probe usually suffices.
//
// It runs conjugate gradients on Hv = ξ, for an irregular ξ, in the variables in which JᵀJ = I. While they
// find only positive curvature, they cannot shrink the part of ξ along an eigenvector whose value is negative.
func (f *Fitter) confirmMinimum() (confirmed bool, err error) {
	residual, direction, product := f.step.lower, f.step.upper, f.step.z
	clear(residual)
	for k := range f.model.Rank {
		_, fraction := math.Modf(float64((k+1)*(k+1)) * math.Phi)
		residual[k] = fraction + math.Copysign(1, fraction-0.5) - 0.5
	}
	copy(direction, residual)
	square := trust.Dot(residual, residual)
	for probes := 0; probes < confirmProbes && square > confirmResidual*confirmResidual; probes++ {
		if ok, err := f.applyHessian(product, direction); !ok {
			return false, err
		}
		curvature := trust.Dot(direction, product)
		if !(curvature > 0) {
			return false, nil
		}
		for k, e := range product {
			residual[k] -= square / curvature * e
		}
		previous := square
		square = trust.Dot(residual, residual)
		for k, e := range residual {
			direction[k] = e + square/previous*direction[k]
		}
	}
	return true, nil
}

// applyHessian sets product ← Hv by a probe along v. It fails if the box or the domain is in
// the way, or the Jacobian does not explain what the probe finds.
func (f *Fitter) applyHessian(product, v []float64) (ok bool, err error) {
	p, q, u := f.current, f.other, f.step.u
	t := max(confirmSize, 1e4*f.noise.residuals) / math.Sqrt(trust.Dot(v, v))
	f.model.Unwhiten(u, v)
	for j, x := range p.x {
		if u[j] != 0 {
			x += t * u[j] * (p.norm / f.region.scale[j])
		}
		if q.x[j] = f.clip(j, x); q.x[j] != x {
			return false, nil
		}
	}
	if seen, err := f.probe(); err != nil || !seen.consistent(f.noise.residuals) {
		return false, err
	}
	q.transposedProduct(u, p.r, p.norm)
	for j, slope := range u {
		u[j] = f.region.scaled(slope-p.slope(j), j) / t
	}
	f.model.Whiten(product, u)
	for k, e := range v {
		product[k] += e
	}
	return true, nil
}

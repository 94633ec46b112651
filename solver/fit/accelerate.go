package fit

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/fit/internal/trust"
)

const (
	maxExtrapolation = 10   // of β
	worthBending     = 1e-3 // the least fall of the cost, unless the radius has limited the step
)

// accelerate bends the step to follow a curved valley, as geodesic acceleration does (Transtrum and Sethna,
// 2012), but at no cost in evaluations. The other point, a move s away, shows the residuals' curvature
// e = r(x + s) − r − Js along s. That gives the tensor model (Bouaricha and Schnabel, 1997)
//
//	r(x + p) ≈ r + Jp + β²e,  where βs is the part of p along s.
//
// It serves a step within 45° of s, and may at most double it, which is what a double root needs.
func (f *Fitter) accelerate() {
	p, s, e := f.current, &f.step, f.remainder
	move, scaledMove, pull, response := s.end, s.s, s.z, s.y
	for j, scale := range f.region.scale {
		move[j] = f.other.x[j] - p.x[j]
		scaledMove[j] = move[j] * scale / p.norm
	}
	ss := trust.Dot(scaledMove, scaledMove)
	along := trust.Dot(scaledMove, s.u) / ss
	if !(2*along*along*ss >= s.length*s.length) {
		return
	}
	vec.Active.Step(e, f.other.r, p.r, -1)
	p.addProduct(e, move, -1)
	vec.Active.Scale(e, e, 1/p.norm)
	ee, re := vec.Active.SumSquares(e), vec.Active.Dot(e, p.r)/p.norm
	if !(math.Sqrt(ee) > 16*f.noise.residuals) {
		return
	}
	p.transposedProduct(pull, e, 1)
	for j := range pull {
		pull[j] = f.region.scaled(pull[j], j)
	}
	copy(response, pull)
	f.model.Respond(response)

	// The step u + β²·response must have the part β along s. If no β does that, the nearest serves.
	bend := trust.Dot(scaledMove, response) / ss
	beta := 2 * along / (1 + math.Sqrt(max(1-4*along*bend, 0)))
	correction := beta * beta * math.Sqrt(trust.Dot(response, response))
	if !(math.Abs(beta) <= maxExtrapolation && correction <= 1.1*s.length) {
		return
	}
	bent := response
	for j, u := range s.u {
		if bent[j] = u + beta*beta*response[j]; bent[j] < s.lower[j] || bent[j] > s.upper[j] {
			return
		}
	}
	fall := func(u []float64, beta float64) float64 {
		slope, curvature := f.model.Slope(u)
		square := beta * beta
		return -2*slope - curvature - 2*square*(re+trust.Dot(pull, u)) - square*square*ee
	}
	if fall(bent, along+beta*beta*bend) > fall(s.u, along) {
		copy(s.u, bent)
	}
}

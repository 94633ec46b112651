package space

import "math"

// Scratch returns a vector that is free until the next Advance, and may be its z.
func (s *Space) Scratch() []float64 { return s.points.newTrial() }

// Advance sets d ← βd − z and the trial x + αd in one pass, and returns ‖d‖² and dᵀz.
func (s *Space) Advance(z []float64, beta, alpha float64) (dd, dz float64) {
	if beta == 0 {
		return s.Totals(s.Team.Restart(s.points.newTrial(), s.d, s.points.x(), z, -1, alpha))
	}
	return s.Totals(s.Team.Advance(s.points.newTrial(), s.d, s.points.x(), z, beta, alpha))
}

// Step sets the trial x + αd.
func (s *Space) Step(alpha float64) { s.Team.Step(s.points.newTrial(), s.points.x(), s.d, alpha) }

// Blend moves the trial to x + αd, which is the share t of the way to it, and
// infers its gradient as if that were linear along d. The caller has inferred f and ‖g‖².
func (s *Space) Blend(t, alpha, f, gg float64) {
	p := &s.Trial
	next := Sample{F: f, YY: t * t * p.YY, Inferred: true}
	next.GG, next.GY, next.GMax = s.Team.Blend(s.points.newTrial(), s.gTrial, s.g, s.points.x(), s.d, t, alpha)
	if s.joined() { // estimates save a collective
		next.GG, next.GY, next.GMax = gg, t*(p.GY-(1-t)*p.YY), p.GMax*math.Sqrt(gg/p.GG)
	}
	next.Norm = s.Units.Out(next.GMax)
	if s.euclidean {
		next.Norm = s.Units.Out(math.Sqrt(next.GG))
	}
	*p = next
}

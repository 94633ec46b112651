package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// A Preconditioner sets z to M⁻¹g, where M is a symmetric positive definite
// matrix that resembles the Hessian. It must not change g, or keep z or g.
type Preconditioner func(z, g []float64)

// Diagonal returns the Preconditioner for M = diag(hessian). The elements must be
// positive and as many as the variables. It keeps a copy of their reciprocals.
func Diagonal(hessian []float64) (Preconditioner, error) {
	inverse := make([]float64, len(hessian))
	for i, h := range hessian {
		if inverse[i] = 1 / h; !(inverse[i] > 0 && finite(inverse[i])) {
			return nil, invalid("Diagonal: element %d is %g, and must be positive and finite, as must its reciprocal", i, h)
		}
	}
	return func(z, g []float64) {
		if len(g) != len(inverse) {
			poison(z) // which the solver reports
			return
		}
		vec.Active.Mul(z, inverse, g)
	}, nil
}

func (s *Solver) preconditioned() bool { return s.set.Preconditioner != nil || s.memory.count > 0 }

// precondition sets z ← M⁻¹g, and weighs the terms by M⁻¹.
func (s *Solver) precondition(z []float64, t *beta.Terms) {
	if s.memory.count > 0 {
		s.recall(z, t)
		return
	}
	s.applyPreconditioner(z, s.g)
	t.GG, t.GY = s.totals(s.team.Weigh(z, s.g, s.gTrial))
	if s.lastStep == 0 {
		s.normalise(z, t)
	}
	// yᵀM⁻¹y, without a second application of M⁻¹. The sum cancels on short
	// steps; (dᵀy)² ≤ DD·YY then bounds it from below.
	dy := t.DG - t.PrevDG
	t.YY = math.Max(2*t.GY-t.GG+t.PrevGG, dy*(dy/t.DD))
}

func (s *Solver) applyPreconditioner(z, g []float64) {
	if len(z) > 0 {
		z[0], z[len(z)-1] = unwritten, unwritten
	}
	if s.set.Preconditioner(z, g); s.zScale != 1 {
		s.team.Scale(z, z, s.zScale)
	}
}

// normalise rescales M⁻¹ if it is so large or small that ‖d‖² would leave the range of float64.
func (s *Solver) normalise(z []float64, t *beta.Terms) {
	gain := t.GG / s.here.gg
	if !(gain > 0x1p-1000 && gain < tinyGradient || gain > hugeGradient && gain < 0x1p1000) {
		return
	}
	_, exponent := math.Frexp(gain)
	factor := math.Ldexp(1, -exponent)
	s.team.Scale(z, z, factor)
	s.zScale, t.GG, t.GY = s.zScale*factor, t.GG*factor, t.GY*factor
}

package metric

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/space"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// user is the user's preconditioner M⁻¹.
type user struct {
	apply func(z, g []float64) // nil if there is none
	gain  float64              // the power of two that multiplies what it returns
	work  []float64            // only if the Metric learns
}

// solve sets z ← M⁻¹g.
func (u *user) solve(s *space.Space, z, g []float64) {
	unset.Ends(z)
	if u.apply(z, g); u.gain != 1 {
		s.Team.Scale(z, z, u.gain)
	}
}

// weigh sets z ← M⁻¹g, and weighs the terms by M⁻¹.
func (u *user) weigh(s *space.Space, z []float64, t *beta.Terms, afresh bool) {
	u.solve(s, z, s.G())
	t.GG, t.GY = s.AllreduceSums(s.Team.Weigh(z, s.G(), s.PrevG()))
	if afresh {
		u.normalise(s, z, t)
	}
	weighChange(t)
}

// weighChange sets YY = yᵀM⁻¹y from the other terms, without a second application of M⁻¹. The sum
// cancels on short steps; (dᵀy)² ≤ DD·YY then bounds it from below.
func weighChange(t *beta.Terms) {
	dy := t.DG - t.PrevDG
	t.YY = math.Max(2*t.GY-t.GG+t.PrevGG, dy*(dy/t.DD))
}

// prediction applies M⁻¹ to the last change of the gradient, and weighs that by the diagonal if there is one.
func (u *user) prediction(s *space.Space, d *diagonal, scaled bool) (f prediction) {
	y, z := u.work, s.Scratch()
	s.Team.Pair(z, y, s.D(), s.G(), s.PrevG(), 1, 1)
	u.solve(s, z, y)
	if f.yu = s.AllreduceSum(s.Team.Dot(y, z)); scaled {
		uu, _ := s.Team.ApplyDiagonal(u.work, z, z, d.q, d.p, 1)
		f.uu, f.du = s.AllreduceSums(uu, s.Team.Dot(u.work, s.D()))
	}
	return f
}

// normalise rescales M⁻¹ if it is so large or small that ‖d‖² would leave the range of float64.
func (u *user) normalise(s *space.Space, z []float64, t *beta.Terms) {
	gain := t.GG / s.Current.GG
	if !(gain > 0x1p-1000 && gain < space.Tiny || gain > space.Huge && gain < 0x1p1000) {
		return
	}
	_, exponent := math.Frexp(gain)
	factor := math.Ldexp(1, -exponent)
	s.Team.Scale(z, z, factor)
	u.gain, t.GG, t.GY = u.gain*factor, t.GG*factor, t.GY*factor
}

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
}

// solve sets z ← M⁻¹g.
func (u *user) solve(s *space.Space, z, g []float64) {
	unset.Ends(z)
	if u.apply(z, g); u.gain != 1 {
		s.Team.Scale(z, z, u.gain)
	}
}

// normalise rescales M⁻¹ if it is so large or small that ‖d‖² would leave the range of float64.
func (u *user) normalise(s *space.Space, z []float64, t *beta.Terms) {
	gain := t.GG / s.Here.GG
	if !(gain > 0x1p-1000 && gain < space.Tiny || gain > space.Huge && gain < 0x1p1000) {
		return
	}
	_, exponent := math.Frexp(gain)
	factor := math.Ldexp(1, -exponent)
	s.Team.Scale(z, z, factor)
	u.gain, t.GG, t.GY = u.gain*factor, t.GG*factor, t.GY*factor
}

// Package metric turns the gradient g into z = Hg, where H resembles the inverse
// Hessian: the identity, the user's preconditioner, or memory built on either.
package metric

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// A Metric holds H.
type Metric struct {
	space  *space.Space
	user   user
	memory memory
}

// New returns a Metric with room for the given number of steps. The preconditioner may be nil.
func New(s *space.Space, preconditioner func(z, g []float64), steps int) Metric {
	return Metric{space: s, user: user{apply: preconditioner, gain: 1}, memory: newMemory(vec.Alloc(2*steps, s.Len()), s.D())}
}

// Begin starts a run. What the last run taught stays, unless it is forgotten.
func (h *Metric) Begin() { h.user.gain, h.memory.fresh = 1, false }

// Forget drops the past steps.
func (h *Metric) Forget() { h.memory.count = 0 }

// Remembers reports whether H holds past steps.
func (h *Metric) Remembers() bool { return h.memory.count > 0 }

// Identity reports whether z is g itself.
func (h *Metric) Identity() bool { return h.user.apply == nil && !h.Remembers() }

// Natural reports whether the user's preconditioner is applied at its own size.
func (h *Metric) Natural() bool { return h.user.gain == 1 }

// NewtonStep is the α at which −z is the minimum if H is right. It has no meaning for the identity.
func (h *Metric) NewtonStep() float64 {
	if h.Remembers() {
		return h.memory.gamma
	}
	return h.space.Units.Out(1) / h.user.gain
}

// Apply returns z, weighs the terms by H, and reports whether they describe the
// last step. Afresh says that no earlier step fixes the size of z.
func (h *Metric) Apply(t *beta.Terms, afresh bool) (z []float64, conjugable bool) {
	s := h.space
	if h.Identity() {
		return s.G(), true
	}
	z = s.Scratch()
	if h.Remembers() {
		h.recall(z, t)
		return z, h.memory.fresh
	}
	h.user.solve(s, z, s.G())
	t.GG, t.GY = s.Totals(s.Team.Weigh(z, s.G(), s.PrevG()))
	if afresh {
		h.user.normalise(s, z, t)
	}
	// yᵀM⁻¹y, without a second application of M⁻¹. The sum cancels on short
	// steps; (dᵀy)² ≤ DD·YY then bounds it from below.
	dy := t.DG - t.PrevDG
	t.YY = math.Max(2*t.GY-t.GG+t.PrevGG, dy*(dy/t.DD))
	return z, true
}

func finite(v float64) bool { return v-v == 0 }

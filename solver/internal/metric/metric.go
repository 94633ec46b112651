// Package metric turns the gradient g into z = Hg, where H resembles the inverse
// Hessian. H starts from a base: the identity, the user's preconditioner, or a learnt
// diagonal where that predicts the steps better. Memory of past steps refines the base.
package metric

import (
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// A Plan says what a Metric learns.
type Plan struct {
	Steps int  // of memory
	Scale bool // the diagonal
	Wait  bool // learn nothing until the run looks long

	Dense  bool // a matrix takes the place of the steps and the diagonal from the start
	Matrix bool // it may do so once the curvature has been measured
}

func (p Plan) learns() bool { return p.Steps > 0 || p.Scale }

// Bytes bounds the memory that the plan takes for n variables.
func (p Plan) Bytes(n int, preconditioned bool) float64 {
	steps := float64(p.Steps)
	vectors := steps * StepVectors(n)
	if p.Scale {
		vectors += ScaleVectors
	}
	if preconditioned && p.learns() {
		vectors++
	}
	return vec.Bytes(vectors, n) + vec.Bytes(steps, p.Steps)
}

// A Metric holds H.
type Metric struct {
	space      *space.Space
	room, plan Plan // what it has vectors for, and what it uses of them
	allocated  bool

	onset    onset
	user     user
	diagonal diagonal
	memory   memory
	short    shortMemory // takes the place of all of memory but its count of slots
	isShort  bool
	dense    dense

	fresh   bool    // it has taken in the step just made
	rebased bool    // which changed the base
	gamma   float64 // the base, times this, has the size of the inverse Hessian
	z       []float64
	sums    []float64
}

// Init gives the Metric room for a plan, or any lesser one. The preconditioner may be nil. The Metric must not be copied afterwards.
func (h *Metric) Init(s *space.Space, preconditioner func(z, g []float64), room Plan) {
	h.space, h.room, h.user = s, room, user{apply: preconditioner, gain: 1}
	h.isShort = s.Len() <= shortUpTo && !s.Joined() && preconditioner == nil
}

// Room is the plan that Init was given.
func (h *Metric) Room() Plan { return h.room }

// Allocate makes the vectors and the matrix. Without it, each is made when it is first needed.
func (h *Metric) Allocate() {
	if h.room.Matrix || h.room.Dense {
		h.dense.allocate(h.space)
	}
	h.allocateVectors()
}

func (h *Metric) allocateVectors() {
	n := h.space.Len()
	if h.allocated || !h.room.learns() || h.room.Dense {
		return
	}
	if h.isShort {
		h.short.allocate(h.room.Steps)
	} else {
		h.memory.allocate(h.room.Steps, n)
	}
	if h.room.Scale {
		h.diagonal.allocate(n)
	}
	if h.user.apply != nil {
		h.user.work = vec.Alloc(1, n)[0]
	}
	h.sums, h.allocated = make([]float64, diagonalSums+h.room.Steps), true
	h.space.Team.Reserve(len(h.sums))
}

// Begin starts a run. A warm one keeps what the last has taught, if that is still in its units.
func (h *Metric) Begin(plan Plan, warm bool) {
	if !warm || plan != h.plan {
		h.dense.active, h.dense.measured, h.dense.reduced = plan.Dense, false, false
		if plan.Dense {
			h.Allocate()
		}
		h.Reset()
		h.diagonal.reset()
		h.onset = onset{waiting: plan.Wait}
	}
	h.onset.steps, h.onset.streak = 0, 0
	h.plan, h.user.gain, h.rebased = plan, 1, false
	h.Interrupt()
}

// Reset drops the past steps, and sets the diagonal aside until the next one.
func (h *Metric) Reset() {
	if h.dense.active {
		h.dense.reset()
	}
	h.memory.clear()
	h.diagonal.trusted, h.rebased = false, false
}

// UsesMemory reports whether steps are being stored.
func (h *Metric) UsesMemory() bool { return h.plan.Steps > 0 && !h.onset.waiting }

// HoldsSteps reports whether past steps are part of H.
func (h *Metric) HoldsSteps() bool {
	return h.memory.count > 0 || h.dense.active && h.dense.learnt && h.plan.Steps > 0
}

// Learnt reports whether H holds anything that Reset would drop.
func (h *Metric) Learnt() bool {
	return h.memory.count > 0 || h.diagonal.trusted || h.dense.active && h.dense.learnt
}

// Identity reports whether z is g itself.
func (h *Metric) Identity() bool { return h.user.apply == nil && !h.Learnt() && !h.dense.measured }

// Natural reports whether the user's preconditioner is applied at its own size.
func (h *Metric) Natural() bool { return h.user.gain == 1 }

// NewtonStep is the α at which −z is the minimum, if H is right and knows it better than the last step does.
func (h *Metric) NewtonStep() (alpha float64, known bool) {
	return h.gamma, h.HoldsSteps() || h.rebased
}

// UnitStep is the α of 1 in the units of the caller and of the preconditioner.
func (h *Metric) UnitStep() float64 { return h.space.Units.Out(1) / h.user.gain }

// DenseStep returns z, gᵀz and the α at which −z is the minimum, if a matrix that learns has them ready. Otherwise z is nil.
func (h *Metric) DenseStep() (z []float64, gz, alpha float64) {
	if h.dense.gz > 0 && h.fresh {
		return h.dense.z, h.dense.gz, h.gamma
	}
	return nil, 0, 0
}

// Apply returns z, weighs the terms by H, and reports whether they describe the
// last step. Afresh says that no earlier step fixes the size of z.
func (h *Metric) Apply(t *beta.Terms, afresh bool) (z []float64, rest space.Finisher, conjugable bool) {
	s := h.space
	switch {
	case h.Identity():
		return s.G(), nil, !h.rebased
	case h.dense.active:
		return h.dense.z, nil, h.applyDense(t)
	case h.memory.count > 0 && h.isShort:
		z, t.GG = h.applyShort()
		h.weighBySecant(t)
		return z, nil, h.fresh
	case h.memory.count > 0:
		h.z = s.Scratch()
		t.GG = h.applyInverseHessian()
		h.weighBySecant(t)
		return h.z, h, h.fresh
	}
	h.z = s.Scratch()
	if d := &h.diagonal; d.trusted {
		t.GG, t.GY = s.AllreduceSums(s.Team.ApplyDiagonal(h.z, s.G(), s.PrevG(), d.p, d.q, d.gain))
		if h.fresh {
			t.DD = d.dd // the gain leaves YY as it is
		}
	} else {
		h.user.weigh(s, h.z, t, afresh)
	}
	return h.z, nil, !h.rebased
}

// weighBySecant completes the terms from gᵀz and the secant equation Hy = αd, with no further pass.
func (h *Metric) weighBySecant(t *beta.Terms) {
	step, dy := t.Step/h.gamma, t.DG-t.PrevDG
	t.GY, t.YY, t.DD = step*t.DG, step*dy, dy/step
	t.PrevGG = t.GG - 2*t.GY + t.YY
}

func (h *Metric) applyDense(t *beta.Terms) (conjugable bool) {
	s, m := h.space, &h.dense
	if m.gz == 0 {
		m.apply(s, h.gamma)
	}
	if t.GG, m.gz = m.gz, 0; h.HoldsSteps() {
		h.weighBySecant(t)
		return h.fresh && !m.reduced
	}
	t.GY = t.GG - s.Team.Dot(m.z, s.PrevG())
	weighChange(t)
	return !h.rebased && !m.reduced
}

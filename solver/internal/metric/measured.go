package metric

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// GuessScale fills dst with what the Metric knows of each 1/Hᵢᵢ, or with 0. Gamma is sᵀy/yᵀy of the last step, if there was one.
func (h *Metric) GuessScale(dst []float64, gamma float64) {
	d := &h.diagonal
	switch {
	case h.dense.active && (h.dense.learnt || h.dense.measured):
		for i := range dst {
			dst[i] = h.gamma * *h.dense.diagonal(i)
		}
	case d.pairs > 0 && d.score > margin:
		for i := range dst {
			dst[i] = h.gamma * d.gain * math.Sqrt(d.p[i]/d.q[i])
		}
	default:
		for i := range dst {
			dst[i] = gamma
		}
	}
}

// Interrupt notes that the Space no longer holds the last step.
func (h *Metric) Interrupt() { h.fresh, h.dense.gz = false, 0 }

// SetInverse makes H the n×n matrix that the source writes by rows.
func (h *Metric) SetInverse(source interface{ Inverse(h []float64, stride int) }) {
	h.dense.allocate(h.space)
	source.Inverse(h.dense.h, h.dense.stride)
	h.memory.clear()
	h.gamma, h.rebased, h.onset.waiting = h.dense.normalise(), true, false
}

// KeepsScale reports whether SetScale can be called.
func (h *Metric) KeepsScale() bool { return h.plan.Scale || h.plan.Matrix }

// SetScale makes H the diagonal matrix of the given elements.
func (h *Metric) SetScale(scale []float64) {
	s := h.space
	h.Reset()
	h.rebased, h.onset.waiting = true, false
	if h.dense.active || !h.plan.Scale {
		h.dense.allocate(s)
		clear(h.dense.h)
		for i, v := range scale {
			*h.dense.diagonal(i) = v
		}
		h.gamma, h.dense.learnt = h.dense.normalise(), false
		return
	}
	h.allocateVectors()
	var bits float64
	for _, v := range scale {
		bits += scalar.Log2(v)
	}
	h.gamma = math.Exp2(s.AllreduceSum(bits) / s.Size)
	h.diagonal.set(scale, h.gamma, s.Units, s.Size)
}

// Convert takes H from the old units of f to the Space's. Call Reset first.
func (h *Metric) Convert(old space.Units) { h.gamma = h.space.Units.Out(old.In(h.gamma)) }

// DropMeasured follows Reset, and forgets what SetInverse or SetScale has put in the matrix.
func (h *Metric) DropMeasured() {
	h.dense.active, h.dense.measured, h.dense.reduced = h.plan.Dense, false, false
	h.Reset()
}

// Measured reports whether H is based on measured curvature, so that NewtonStep holds even after Reset.
func (h *Metric) Measured() bool { return h.dense.measured || h.rebased }

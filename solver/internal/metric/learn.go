package metric

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// A pair describes a step's d, and the change y of the gradient over it.
type pair struct{ alpha, dd, dy, yy, rho float64 } // ρ = 1/dᵀy

// Learn takes in the step αd that the Space has just made, if f curved upwards along it. The slope
// is dᵀg before it, and dd is ‖d‖₂². Conjugate says that d built on the direction before it.
func (h *Metric) Learn(alpha, slope, dd float64, conjugate bool) {
	h.fresh, h.rebased, h.dense.gz = false, false, 0
	switch {
	case h.dense.active:
		h.learnDense(alpha, h.space.Current.DG-slope)
	case h.plan.learns():
		h.learn(alpha, slope, dd, conjugate)
	}
}

func (h *Metric) learn(alpha, slope, dd float64, conjugate bool) {
	s := h.space
	if h.onset.waiting {
		if h.onset.observe(conjugate, s.Path != space.Straight, s.Current.GG); h.onset.waiting {
			return
		}
	}
	var p pair
	p.alpha, p.dd, p.dy, p.yy = alpha, dd, s.Current.DG-slope, s.Current.YY
	p.rho = 1 / p.dy
	gamma := p.alpha * p.dy / p.yy
	if !(gamma > 0 && scalar.Finite(gamma) && scalar.Finite(p.rho)) {
		return
	}
	if !h.allocated {
		h.allocateVectors()
	}
	h.fresh, h.gamma = true, gamma
	if h.plan.Scale {
		h.diagonal.prepare(&p, gamma, s.Units, s.Size)
	}
	var base prediction
	if h.user.apply != nil {
		base = h.user.prediction(s, &h.diagonal, h.plan.Scale)
	}
	if h.plan.Steps > 0 {
		h.memory.nextSlot(h.plan.Steps)
	}
	if h.isShort {
		h.learnShort(&p)
	} else {
		h.learnLong(&p)
	}
	if was := h.diagonal.trusted; h.plan.Scale {
		h.diagonal.scorePair(&p, h.sums, &base)
		h.rebased = h.diagonal.trusted != was
	}
	if h.user.apply != nil && !h.diagonal.trusted {
		h.gamma = p.alpha * p.dy / base.yu
	}
}

func (h *Metric) learnDense(alpha, dy float64) {
	if !(dy > 0 && dy < math.MaxFloat64) || h.plan.Steps == 0 {
		return
	}
	if m := &h.dense; !m.learnt && !m.measured {
		if h.gamma = alpha * dy / h.space.Current.YY; !(h.gamma > 0 && scalar.Finite(h.gamma)) {
			return
		}
	}
	h.dense.update(h.space, alpha/h.gamma, dy, h.gamma)
	h.fresh = true
}

// learnLong runs the first pass, and leaves the diagonal's sums.
func (h *Metric) learnLong(p *pair) {
	m := &h.memory
	if m.count > 0 {
		m.open(p)
	}
	sums := h.sums[:diagonalSums+m.count]
	if h.space.Sweep((*firstPass)(h), sums); m.count > 0 {
		m.close(h.space.Team.Backend, sums[diagonalSums:])
	}
}

// stripe is how many elements the kernels of a pass take in turn, so that they stay in the first cache.
const stripe = 512

// firstPass takes the fresh pair, if there is one, into the diagonal and the history, and sums Sᵀg.
type firstPass Metric

func (h *firstPass) Block(sums []float64, lo, hi int) {
	s, m, dg := h.space, &h.memory, &h.diagonal
	for b := s.Team.Backend; lo < hi; lo += stripe {
		end := min(lo+stripe, hi)
		d, g, gPrev := s.D()[lo:end], s.G()[lo:end], s.PrevG()[lo:end]
		if h.fresh && h.plan.Scale {
			dd, yy, yyNew := b.Adapt(dg.p[lo:end], dg.q[lo:end], d, g, gPrev, dg.decay, dg.pull, dg.dWeight, dg.yWeight)
			sums[0], sums[1], sums[2] = sums[0]+dd, sums[1]+yy, sums[2]+yyNew
		}
		if m.count == 0 {
			continue
		}
		if h.fresh {
			m.store(b, lo, d, g, gPrev)
		}
		m.s.dots(b, sums[diagonalSums:], g, lo)
	}
}

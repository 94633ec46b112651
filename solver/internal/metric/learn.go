package metric

// A Step is the move αd that the Space has just made.
type Step struct {
	Alpha     float64
	Slope     float64 // dᵀg before it
	DD        float64 // ‖d‖₂²
	Conjugate bool    // d built on the direction before it
	Clipped   bool    // by a bound
}

// A pair describes a step's d, and the change y of the gradient over it.
type pair struct{ alpha, dd, dy, yy float64 }

// Learn takes in a step, if f curved upwards along it.
func (h *Metric) Learn(step *Step) {
	s := h.space
	h.fresh, h.rebased = false, false
	if !h.plan.learns() || h.onset.waits(step, s.Here.GG) {
		return
	}
	p := pair{step.Alpha, step.DD, s.Here.DG - step.Slope, s.Here.YY}
	gamma := p.alpha * p.dy / p.yy
	if !(gamma > 0 && finite(gamma) && finite(1/p.dy)) {
		return
	}
	h.Allocate()
	h.fresh, h.gamma = true, gamma
	if h.plan.Scale {
		h.diagonal.prepare(&p, s.Units.In(gamma), gamma, s.Size)
	}
	var base forecast
	if h.user.apply != nil {
		base = h.user.forecast(s, &h.diagonal, h.plan.Scale)
	}
	if h.plan.Steps > 0 {
		h.memory.open(&p, h.plan.Steps)
	}

	sums := h.sums[:diagonalSums+h.memory.count]
	s.Sweep((*firstPass)(h), sums)

	if h.plan.Steps > 0 {
		h.memory.close(s.Team.Backend, sums[diagonalSums:])
	}
	if was := h.diagonal.trusted; h.plan.Scale {
		h.diagonal.judge(&p, sums, &base)
		h.rebased = h.diagonal.trusted != was
	}
	if h.user.apply != nil && !h.diagonal.trusted {
		h.gamma = p.alpha * p.dy / base.yu
	}
}

// stripe is how many elements the kernels of a pass take in turn, so that they stay in the first cache.
const stripe = 1024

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

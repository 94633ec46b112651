package metric

// shortUpTo is the most variables that stay in x86's scalar registers through the whole recursion.
const shortUpTo = 10

// shortMemory is memory for so few variables that calls of kernels would cost more
// than the arithmetic. It is Nocedal's two-loop recursion (1980), in plain Go:
//
//	newest first:  w = −sᵀz             z ← z + wy
//	oldest first:  w ← −wc/γ − yᵀz      z ← z + ws
//
// Each s is scaled so that sᵀy = 1, and c is what that was before.
type shortMemory struct {
	pairs []shortPair
	z     shortVector
	entry stage // leads to a loop's first stage, and adds nothing
}

type shortPair struct{ back, forth stage }

// A stage is a pair's part in one of the loops: w = carried − vᵀz, and then z ← z + w·twin.v.
type stage struct {
	v          shortVector // s in the first loop, and y in the second
	c, w       float64     // the first loop has c = 0
	twin, next *stage
}

func (m *shortMemory) allocate(steps int) {
	m.pairs, m.entry.twin = make([]shortPair, steps), &m.entry
	for i := range m.pairs {
		older, p := &m.pairs[(i+steps-1)%steps], &m.pairs[i]
		p.back.twin, p.back.next = &p.forth, &older.back
		p.forth.twin, older.forth.next = &p.back, &p.forth
	}
}

// store writes the step along d, over which the gradient went from gPrev to g.
func (p *shortPair) store(step *pair, d, g, gPrev []float64) {
	s, y, rho := p.back.v[:len(d)], p.forth.v[:len(d)], step.rho
	g, gPrev = g[:len(d)], gPrev[:len(d)]
	for i, v := range d {
		s[i], y[i] = rho*v, g[i]-gPrev[i]
	}
	p.back.w, p.forth.c = 0, step.alpha*step.dy
}

// run takes the first n elements of z through count stages. Each trip finishes one stage and
// begins the next, for only in that order does the compiler keep z in registers.
func (m *shortMemory) run(first *stage, count, n int, factor float64) {
	m.entry.next = first
	z, s, w := &m.z, &m.entry, 0.0
	switch {
	case n <= 4:
		z0 := z.quad(0)
		for range count + 1 {
			twin := s.twin
			twin.w, s = w, s.next
			z0 = z0.plus(w, twin.v.quad(0))
			w = s.w*s.c*factor - z0.dot(s.v.quad(0))
		}
		z.set(0, z0)
	case n <= 8:
		z0, z4 := z.quad(0), z.quad(4)
		for range count + 1 {
			twin := s.twin
			twin.w, s = w, s.next
			z0 = z0.plus(w, twin.v.quad(0))
			z4 = z4.plus(w, twin.v.quad(4))
			w = s.w*s.c*factor - z0.dot(s.v.quad(0)) - z4.dot(s.v.quad(4))
		}
		z.set(0, z0)
		z.set(4, z4)
	default:
		z0, z4, z8, z9 := z.quad(0), z.quad(4), z[8], z[9]
		for range count + 1 {
			twin := s.twin
			twin.w, s = w, s.next
			z0 = z0.plus(w, twin.v.quad(0))
			z4 = z4.plus(w, twin.v.quad(4))
			z8, z9 = z8+w*twin.v[8], z9+w*twin.v[9]
			w = s.w*s.c*factor - (z8*s.v[8] + z9*s.v[9]) - z0.dot(s.v.quad(0)) - z4.dot(s.v.quad(4))
		}
		z.set(0, z0)
		z.set(4, z4)
		z[8], z[9] = z8, z9
	}
}

// applyShort returns z = Hg/γ, and gᵀz.
func (h *Metric) applyShort() (z []float64, gz float64) {
	m, r, d, g := &h.short, &h.memory, &h.diagonal, h.space.G()
	m.z, z = shortVector{}, m.z[:len(g)] // an overflow may have reached the padding
	copy(z, g)
	m.run(&m.pairs[r.newest].back, r.count, len(z), 0)
	if d.trusted {
		h.space.Team.ApplyDiagonal(z, z, z, d.p, d.q, d.gain)
	}
	m.run(&m.pairs[r.oldest()].forth, r.count, len(z), -1/h.gamma)
	for i, v := range g {
		gz += v * z[i]
	}
	return z, gz
}

// learnShort takes in a pair, and leaves the diagonal's sums.
func (h *Metric) learnShort(p *pair) {
	s, dg, sums := h.space, &h.diagonal, h.sums[:diagonalSums]
	if h.plan.Scale {
		sums[0], sums[1], sums[2] = s.Team.Adapt(dg.p, dg.q, s.D(), s.G(), s.PrevG(), dg.decay, dg.pull, dg.dWeight, dg.yWeight)
	}
	if h.plan.Steps > 0 {
		h.short.pairs[h.memory.newest].store(p, s.D(), s.G(), s.PrevG())
	}
}

// A shortVector is padded with zeros.
type shortVector [shortUpTo]float64

// A quad is four elements, as many as the compiler keeps in registers as one value.
type quad struct{ a, b, c, d float64 }

func (v *shortVector) quad(i int) quad { return quad{v[i], v[i+1], v[i+2], v[i+3]} }

func (v *shortVector) set(i int, q quad) { v[i], v[i+1], v[i+2], v[i+3] = q.a, q.b, q.c, q.d }

func (q quad) dot(r quad) float64 { return (q.a*r.a + q.b*r.b) + (q.c*r.c + q.d*r.d) }

func (q quad) plus(w float64, r quad) quad {
	return quad{q.a + w*r.a, q.b + w*r.b, q.c + w*r.c, q.d + w*r.d}
}

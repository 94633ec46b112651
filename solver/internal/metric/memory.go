package metric

import "github.com/hybridcg/hybridcg/internal/vec"

// memory is the L-BFGS matrix of the last steps, in the compact form of Byrd, Nocedal
// and Schnabel (1994). With the steps as rows of S, the changes of the gradient as
// rows of Y, Rᵢⱼ = sᵢᵀyⱼ unless i is the newer, and H₀ the base:
//
//	a = R⁻¹Sg      z = H₀(g − Yᵀa)      b = R⁻ᵀ(Ca/γ − Yz)      Hg/γ = z + Sᵀb
//
// Rows may have any scale. C is diagonal, and holds sᵢᵀyᵢ as if sᵢ had the scale of yᵢ.
// Each pair keeps its slot, so R⁻¹ is a triangle only in the order of age.
type memory struct {
	s, y          history
	count, newest int

	sScale, yScale, rho float64 // of the newest pair, with ρ = 1/sᵀy

	inverse    []float64 // R⁻¹
	lda        int
	c, a, b, u []float64 // u is work space
}

func (m *memory) allocate(steps, n int) {
	m.s.allocate(steps, n)
	m.y.allocate(steps, n)
	m.inverse, m.lda = vec.AllocRows[float64](steps, steps)
	v := vec.Alloc(4, steps)
	m.c, m.a, m.b, m.u = v[0], v[1], v[2], v[3]
}

func (m *memory) clear() {
	clear(m.inverse[:m.count*m.lda]) // of whatever has overflowed
	m.count, m.newest = 0, -1
}

// nextSlot gives a pair a slot, which is that of the oldest once there are the given number.
func (m *memory) nextSlot(steps int) {
	if m.newest++; m.newest == steps {
		m.newest = 0
	}
	m.count = min(m.count+1, steps)
}

func (m *memory) oldest() int {
	if m.newest+1 == m.count {
		return 0
	}
	return m.newest + 1
}

// open readies the newest slot for a pair. Nothing newer depends on the pair that it held,
// so clearing that one's row of R⁻¹ drops it.
func (m *memory) open(p *pair) {
	m.sScale, m.yScale = rowScale(p.dd), rowScale(p.yy)
	m.rho, m.c[m.newest] = 1/(m.sScale*p.dy*m.yScale), p.alpha*p.dy*m.yScale*m.yScale
	clear(m.inverse[m.newest*m.lda:][:m.count])
}

// store writes the open pair from the column lo on.
func (m *memory) store(b vec.Backend, lo int, d, g, gPrev []float64) {
	if at := m.newest*m.s.lda + lo; m.s.narrow != nil {
		b.PairNarrow(m.s.narrow[at:][:len(d)], m.y.narrow[at:][:len(d)], d, g, gPrev, m.sScale, m.yScale)
	} else {
		b.Pair(m.s.wide[at:][:len(d)], m.y.wide[at:][:len(d)], d, g, gPrev, m.sScale, m.yScale)
	}
}

// solve sets a ← R⁻¹sg.
func (m *memory) solve(b vec.Backend, a, sg []float64) {
	clear(a[:m.count])
	b.MulVec(m.inverse, m.lda, a[:m.count], sg, 1)
}

// close gives the open pair its column of R⁻¹, which is −ρR⁻¹Sy, and sets a. As y is the
// change of g, R⁻¹Sy is the change of a, and takes no pass of its own.
func (m *memory) close(b vec.Backend, sg []float64) {
	own, factor := sg[m.newest], m.rho*m.yScale
	sg[m.newest] = 0 // passes over the column, which is still that of the pair before
	m.solve(b, m.u, sg)
	a, column, lda := m.a[:m.count], m.inverse[m.newest:], m.lda
	for i, u := range m.u[:len(a)] {
		entry := factor * (a[i] - u)
		column[i*lda], a[i] = entry, u+entry*own
	}
	m.inverse[m.newest*m.lda+m.newest], m.a[m.newest] = m.rho, m.rho*own
}

// weights sets b from Yz, and returns aᵀCa/γ.
func (m *memory) weights(b vec.Backend, yz []float64, inverseGamma float64) (aca float64) {
	c, u, weights := m.c[:len(yz)], m.u[:len(yz)], m.b[:len(yz)]
	for i, a := range m.a[:len(yz)] {
		ca := c[i] * a * inverseGamma
		u[i], weights[i], aca = ca-yz[i], 0, aca+a*ca
	}
	b.MulTransVec(m.inverse, m.lda, u, weights, 1)
	return aca
}

// applyInverseHessian forms all of z = Hg/γ but its last term, which Finish adds, and returns gᵀz.
func (h *Metric) applyInverseHessian() float64 {
	s, m := h.space, &h.memory
	if !h.fresh {
		sums := h.sums[:diagonalSums+m.count]
		s.Sweep((*firstPass)(h), sums)
		m.solve(s.Team.Backend, m.a, sums[diagonalSums:])
	}
	sums := h.sums[:1+m.count]
	if h.user.apply == nil || h.diagonal.trusted {
		s.Sweep((*secondPass)(h), sums)
	} else { // M⁻¹ needs the whole of g − Yᵀa
		s.Team.Sweep((*beforeUser)(h), nil)
		h.user.solve(s, h.z, h.user.work)
		s.Sweep((*afterUser)(h), sums)
	}
	return sums[0] + m.weights(s.Team.Backend, sums[1:], 1/h.gamma)
}

// secondPass sets z ← H₀q with q = g − Yᵀa, and sums zᵀq and Yz.
type secondPass Metric

func (h *secondPass) Block(sums []float64, lo, hi int) {
	m, d := &h.memory, &h.diagonal
	for b := h.space.Team.Backend; lo < hi; lo += stripe {
		end := min(lo+stripe, hi)
		z := h.z[lo:end]
		copy(z, h.space.G()[lo:end])
		if m.y.combine(b, z, m.a[:m.count], -1, lo); d.trusted {
			zq, _ := b.ApplyDiagonal(z, z, z, d.p[lo:end], d.q[lo:end], d.gain)
			sums[0] += zq
		} else {
			sums[0] += b.SumSquares(z)
		}
		m.y.dots(b, sums[1:], z, lo)
	}
}

// beforeUser and afterUser are the halves of secondPass, around the user's preconditioner.
type (
	beforeUser Metric
	afterUser  Metric
)

func (h *beforeUser) Block(_ []float64, lo, hi int) {
	m, q := &h.memory, h.user.work[lo:hi]
	copy(q, h.space.G()[lo:hi])
	m.y.combine(h.space.Team.Backend, q, m.a[:m.count], -1, lo)
}

func (h *afterUser) Block(sums []float64, lo, hi int) {
	b := h.space.Team.Backend
	sums[0] += b.Dot(h.z[lo:hi], h.user.work[lo:hi])
	h.memory.y.dots(b, sums[1:], h.z[lo:hi], lo)
}

// Finish adds Sᵀb to z. It is the third pass, which the Space runs on its way to the next trial.
func (h *Metric) Finish(lo, hi int) {
	m := &h.memory
	m.s.combine(h.space.Team.Backend, h.z[lo:hi], m.b[:m.count], 1, lo)
}

package metric

import (
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/beta"
)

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

func (m *memory) clear() { m.count, m.newest = 0, -1 }

// open gives a pair a slot, which is that of the oldest once there are the given number.
// Nothing newer depends on the oldest, so clearing its row of R⁻¹ drops it.
func (m *memory) open(p *pair, steps int) {
	if m.newest++; m.newest == steps {
		m.newest = 0
	}
	m.count = min(m.count+1, steps)
	m.sScale, m.yScale = rowScale(p.dd), rowScale(p.yy)
	m.rho, m.c[m.newest] = 1/(m.sScale*p.dy*m.yScale), p.alpha*p.dy*m.yScale*m.yScale
	clear(m.inverse[m.newest*m.lda:][:steps])
	for i := range m.count {
		m.inverse[i*m.lda+m.newest] = 0
	}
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
	m.solve(b, m.u, sg)
	own, factor := sg[m.newest], m.rho*m.yScale
	for i, u := range m.u[:m.count] {
		entry := factor * (m.a[i] - u)
		m.inverse[i*m.lda+m.newest], m.a[i] = entry, u+entry*own
	}
	m.inverse[m.newest*m.lda+m.newest], m.a[m.newest] = m.rho, m.rho*own
}

// weights sets b from Yz, and returns aᵀCa/γ.
func (m *memory) weights(b vec.Backend, yz []float64, inverseGamma float64) (aca float64) {
	for i, a := range m.a[:m.count] {
		ca := m.c[i] * a * inverseGamma
		m.u[i], aca = ca-yz[i], aca+a*ca
	}
	clear(m.b[:m.count])
	b.MulTransVec(m.inverse, m.lda, m.u[:m.count], m.b[:m.count], 1)
	return aca
}

// recall forms all of Hg/γ but its last term, which Finish adds, and weighs the terms by H/γ.
func (h *Metric) recall(t *beta.Terms) {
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
	inverseGamma := 1 / h.gamma
	t.GG = sums[0] + m.weights(s.Team.Backend, sums[1:], inverseGamma)

	// The secant equation Hy = αd gives the other terms with no further pass.
	step, dy := t.Step*inverseGamma, t.DG-t.PrevDG
	t.GY, t.YY, t.DD = step*t.DG, step*dy, dy/step
	t.PrevGG = t.GG - 2*t.GY + t.YY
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
			zq, _ := b.Stretch(z, z, z, d.p[lo:end], d.q[lo:end], d.gain)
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

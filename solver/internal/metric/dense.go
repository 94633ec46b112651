package metric

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/few"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// DenseUpTo is the most variables for which a matrix is cheaper than the history, and needs no more steps.
const DenseUpTo = few.UpTo

// dense holds H/γ as a matrix, which each step updates by the BFGS formula:
//
//	u = Hy      v = ((τ·yᵀu/sᵀy + 1)s/2 − τu)/sᵀy      H ← τH + svᵀ + vsᵀ
//
// BFGS soon mends an H that is too large, but not one that is too small. So until the
// curvature has been measured, τ = sᵀy/yᵀu where that exceeds 1 (Al-Baali, 1998).
type dense struct {
	h       []float64 // by rows, which start stride apart
	stride  int
	base    []float64 // the diagonal that h starts from, if it was measured
	y, u, z []float64
	columns []float64 // work space, if there are bounds

	active   bool    // it stands for H, in place of all else
	measured bool    // it is based on measured curvature
	learnt   bool    // h is more than its base
	reduced  bool    // z has met a bound
	gz       float64 // with z = hg at the iterate; 0 if z is stale

	fewSlab [(2*few.UpTo + 4) * few.UpTo]float64
}

func (m *dense) allocate(s *space.Space) {
	if m.h != nil {
		return
	}
	n, slab := s.Len(), m.fewSlab[:]
	if m.stride = max(n, few.UpTo); n > few.UpTo {
		rows := n + 4
		if s.Bounded() {
			rows += n
		}
		slab = make([]float64, rows*n)
	}
	m.h, slab = slab[:m.stride*m.stride], slab[m.stride*m.stride:]
	m.base, m.y, m.u, m.z, m.columns = slab[:n], slab[m.stride:][:n], slab[2*m.stride:][:n], slab[3*m.stride:][:n], slab[4*m.stride:]
}

func (m *dense) diagonal(i int) *float64 { return &m.h[i*m.stride+i] }

// reset goes back to the base.
func (m *dense) reset() {
	clear(m.h)
	for i, base := range m.base {
		if !m.measured {
			base = 1
		}
		*m.diagonal(i) = base
	}
	m.learnt, m.gz = false, 0
}

// normalise takes a measured inverse Hessian in h, divides it by its typical size, and returns that.
func (m *dense) normalise() (gamma float64) {
	var bits float64
	for i := range m.base {
		bits += scalar.Log2(*m.diagonal(i))
	}
	gamma = math.Ldexp(1, int(bits)/len(m.base))
	for i := range m.h {
		m.h[i] /= gamma
	}
	for i := range m.base {
		m.base[i] = *m.diagonal(i)
	}
	m.active, m.measured, m.learnt, m.gz = true, true, true, 0
	return gamma
}

// update takes the step αd that the Space has just made, with t = α/γ and dy = dᵀy, and sets z for the new iterate.
func (m *dense) update(s *space.Space, t, dy, gamma float64) {
	w, rho := s.Width(), 1/dy
	if m.learnt = true; w == few.None {
		m.updateMany(s, t, rho, gamma)
		return
	}
	h, u, g := (*few.Matrix)(m.h), few.Of(m.u), few.Of(s.G())
	yu := w.MulChange(u, h, g, few.Of(s.PrevG()))
	tau, along := 1.0, (yu*rho+t)/2*rho // v = along·d − τρu
	if sy := t * dy; sy > yu && !m.measured {
		tau, along = sy/yu, t*rho
	}
	if m.gz = w.RankTwo(h, few.Of(m.z), few.Of(s.D()), u, g, tau, along, tau*rho); s.Bounded() {
		m.bend(s, gamma)
	}
}

// updateMany is update on the long kernels, with τ = 1: a matrix of that size is always a measured one.
func (m *dense) updateMany(s *space.Space, t, rho, gamma float64) {
	b, d, gPrev, y, u := s.Team.Backend, s.D(), s.PrevG(), m.y, m.u
	for i, g := range s.G() {
		y[i], u[i] = g-gPrev[i], 0
	}
	b.MulVec(m.h, m.stride, u, y, 1)
	along := (b.Dot(y, u)*rho + t) / 2 * rho
	for i, v := range d {
		u[i] = along*v - rho*u[i]
	}
	b.RankOne(m.h, m.stride, d, u, 1)
	b.RankOne(m.h, m.stride, u, d, 1)
	m.apply(s, gamma)
}

// apply sets z ← hg, as the bounds bend it.
func (m *dense) apply(s *space.Space, gamma float64) {
	if w := s.Width(); w != few.None {
		var zero few.Vector
		m.gz = w.MulChange(few.Of(m.z), (*few.Matrix)(m.h), few.Of(s.G()), &zero)
	} else {
		clear(m.z)
		s.Team.Backend.MulVec(m.h, m.stride, m.z, s.G(), 1)
		m.gz = s.Team.Dot(s.G(), m.z)
	}
	if s.Bounded() {
		m.bend(s, gamma)
	}
}

func (m *dense) bend(s *space.Space, gamma float64) {
	if m.reduced = m.reduce(s, gamma); m.reduced {
		m.gz = 0
		for i, g := range s.G() {
			m.gz += g * m.z[i]
		}
	}
}

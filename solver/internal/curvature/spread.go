package curvature

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// A spread sums up the binary logarithms of some numbers.
type spread struct{ count, sum, squares, least, most float64 }

func newSpread() spread { return spread{least: math.MaxFloat64, most: -math.MaxFloat64} }

func (s *spread) add(bits float64) {
	s.count, s.sum, s.squares = s.count+1, s.sum+bits, s.squares+bits*bits
	s.least, s.most = scalar.Lesser(bits, s.least), scalar.Greater(bits, s.most)
}

func (s *spread) allreduce(r *space.Ranks) {
	if !r.Joined() {
		return
	}
	s.sum, s.squares = r.AllreduceSums(s.sum, s.squares)
	s.count, s.least, s.most = r.AllreduceSum(s.count), r.AllreduceMin(s.least), -r.AllreduceMin(-s.most)
}

// within reports whether the standard deviation is at most the first bound, and the range at most the second beyond log₂ of the count.
func (s *spread) within(deviation, span float64) bool {
	return s.count == 0 || s.squares*s.count-s.sum*s.sum <= deviation*deviation*s.count*s.count && s.most-s.least <= span+scalar.Log2(s.count)
}

// A gradient whose elements are spread more widely than this is a sign of unlike units.
const unlikeSpread, unlikeRange = 5, 13

// sampled is how many elements suffice to tell.
const sampled = 251

// UnlikeUnits reports whether the iterate suggests that the variables are in very unlike units: the gradient's elements
// are unlike. A start on a steep wall does that too, but then the variables are alike in size, and the products gᵢxᵢ are not.
func (m *Meter) UnlikeUnits() bool {
	x, g := m.space.X(), m.space.G()
	return !m.alike(func(i int) float64 { return g[i] }) &&
		(!m.alike(func(i int) float64 { return x[i] }) || m.alike(func(i int) float64 { return g[i] * x[i] }))
}

// alike reports whether a sample of the elements is alike in size, zeros aside.
func (m *Meter) alike(element func(i int) float64) bool {
	bits := newSpread()
	for k, n := 0, m.space.Len(); k < min(n, sampled); k++ {
		i := k
		if n > sampled { // by the golden ratio, which keeps step with no pattern
			_, part := math.Modf(float64(k) * math.Phi)
			i = int(part * float64(n))
		}
		if v := element(i); v != 0 {
			bits.add(scalar.Log2(v))
		}
	}
	bits.allreduce(&m.space.Ranks)
	return bits.within(unlikeSpread, unlikeRange)
}

// LooksSolved reports whether a start may be an earlier answer, so that measuring beats searching: no variable moves f by
// much, or f is as small as the last digits of x allow. Flat says that the gradient is small by some other measure too.
func (m *Meter) LooksSolved(flat bool) bool {
	const share, alone = 1e-5, 1e-8
	p := &m.space.Current
	f := math.Abs(p.F)
	return p.Norm == 0 || p.Leverage > 0 && p.Leverage <= share*f && (flat || p.Leverage <= alone*f) || f > 0 && f <= share*p.Leverage
}

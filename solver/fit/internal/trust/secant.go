package trust

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A Secant estimates S = Σ rᵢ∇²rᵢ from the changes in J, as NL2SOL does (Dennis, Gay and Welsch, 1981).
// Where the residuals stay large, Gauss–Newton is slow without it.
type Secant struct {
	s, work []float64
	known   bool
}

func newSecant(n int) Secant { return Secant{s: make([]float64, n*n), work: make([]float64, n)} }

func (s *Secant) row(i int) []float64 { return s.s[i*len(s.work):][:len(s.work)] }

func (s *Secant) norm() float64 { return math.Sqrt(vec.Active.SumSquares(s.s)) }

// Reset sets S to 0.
func (s *Secant) Reset() {
	if s.known {
		clear(s.s)
	}
	s.known = false
}

// Curvature returns uᵀSu.
func (s *Secant) Curvature(u []float64) (sum float64) {
	for i := 0; s.known && i < len(u); i++ {
		sum += u[i] * Dot(s.row(i), u)
	}
	return sum
}

// Rescale follows a change of D, given each old element over the new.
func (s *Secant) Rescale(ratios []float64) {
	for i := 0; s.known && i < len(ratios); i++ {
		row, own := s.row(i)[:len(ratios)], ratios[i]
		for j, ratio := range ratios {
			row[j] *= own * ratio
		}
	}
}

// Update makes Su = z for a step u, where z = (J⁺ − J)ᵀr⁺, and y is the change of the gradient.
// S shrinks first if it overrates the curvature, so that it vanishes with the residuals.
func (s *Secant) Update(u, z, y []float64) {
	uy := Dot(u, y)
	if !(uy > 0) {
		return
	}
	size, miss := 1.0, s.work
	for i := range miss {
		miss[i] = Dot(s.row(i), u)
	}
	if predicted, seen := math.Abs(Dot(u, miss)), math.Abs(Dot(u, z)); predicted > seen {
		size = seen / predicted
	}
	inverse := 1 / uy
	for i, su := range miss {
		miss[i] = (z[i] - size*su) * inverse
	}
	half := Dot(miss, u) * inverse / 2
	for i := range miss {
		miss[i] -= half * y[i]
	}
	y = y[:len(miss)]
	for i, mi := range miss {
		row, yi := s.row(i)[:len(miss)], y[i]
		for j, mj := range miss {
			row[j] = size*row[j] + (mi*y[j] + yi*mj)
		}
	}
	if s.known = true; !(Dot(miss, miss)*Dot(y, y) < 0x1p600) {
		s.Reset()
	}
}

package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
)

// Between these sizes of gradient, products of up to four of them are safe.
const tinyGradient, hugeGradient = 0x1p-100, 0x1p100

// rescale changes the units of f by a power of two, which is exact, when the
// gradient has left the safe range. Ordinary problems pay two comparisons.
func (s *Solver) rescale() {
	gMax := s.here.gMax
	if gMax > tinyGradient && gMax < hugeGradient || gMax == 0 {
		return
	}
	_, exponent := math.Frexp(gMax)
	scale := min(max(math.Ldexp(s.scale, -exponent), 0x1p-1020), 0x1p1020)
	factor := scale * s.unit
	if factor == 1 || !finite(factor) {
		return
	}
	s.scale, s.unit = scale, 1/scale
	s.team.Scale(s.g, s.g, factor)
	s.here.gg, s.here.gMax = s.total(s.team.SumSquares(s.g)), gMax*factor
	s.forget()
}

// euclidean returns ‖g‖₂ in the caller's units, for a sample whose norm is still ‖g‖∞.
func (s *Solver) euclidean(p *sample, g []float64) float64 {
	switch {
	case p.gg > 1e-280 && p.gg < 1e280:
		return math.Sqrt(p.gg) * s.unit
	case p.gMax == 0 || !finite(p.gMax):
		return p.norm * math.Sqrt(s.size) // an upper bound, should scaling have lost g
	}
	var sum float64
	for _, v := range g {
		sum += (v / p.gMax) * (v / p.gMax)
	}
	return p.norm * math.Sqrt(s.total(sum))
}

// rounding is the relative error of f that the solver assumes without evidence.
const rounding = 1e-13

// noise tells a search from the iterate how far to trust values of f. A sum that
// cancels has errors far above rounding·|f|, in proportion to its terms; the fall
// since the start hints at their size.
func (s *Solver) noise() linesearch.Noise {
	size := math.Abs(s.here.f)
	limit := 1e-6*size + 1e-10*math.Abs(s.origin.f-s.here.f)
	level := max(rounding*size, min(s.learntNoise, limit), s.model.valueError)
	return linesearch.Noise{Level: level * s.scale, Cap: limit * s.scale}
}

// learnNoise keeps what the last search found out, and lets older findings fade.
func (s *Solver) learnNoise() {
	s.learntNoise *= 0.9
	if s.search.Noise.Level > s.line.noise {
		s.learntNoise = s.search.Noise.Level * s.unit
	}
}

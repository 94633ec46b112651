package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
)

// Between these sizes of gradient, products of up to four of them are safe.
const tinyGradient, hugeGradient = 0x1p-100, 0x1p100

// rescale changes the units of f by a power of two, which is exact, when the
// gradient has left the safe range. Ordinary problems pay two comparisons.
func (s *Solver) rescale() error {
	if s.here.gMax > tinyGradient && s.here.gMax < hugeGradient || s.here.norm == 0 {
		return nil
	}
	if s.scale < 1 && s.here.gMax < 0x1p-900 { // it fell so fast that the old units have lost its digits
		if err := s.revisit(s.points.here); err != nil {
			return err
		}
	}
	_, exponent := math.Frexp(s.here.gMax)
	scale := min(max(math.Ldexp(s.scale, -exponent), 0x1p-1020), 0x1p1020)
	if factor := scale * s.unit; factor != 1 {
		s.scale, s.unit = scale, 1/scale
		s.team.Scale(s.g, s.g, factor)
		s.here.gg, s.here.gMax = s.total(s.team.SumSquares(s.g)), s.here.gMax*factor
		s.forget()
	}
	return nil
}

// squaresAreSafe reports whether a sum of squares has kept clear of overflow and underflow.
func squaresAreSafe(sum float64) bool { return sum > 1e-280 && sum < 1e280 }

// carefulNorm returns the norm of a g of any magnitude. It may overlook NaNs.
func (s *Solver) carefulNorm(g []float64) float64 {
	largest := s.team.AbsMax(g)
	if s.set.Norm == NormInf || largest == 0 || !finite(largest) {
		return largest
	}
	var sum float64
	for _, v := range g {
		sum += (v / largest) * (v / largest)
	}
	return largest * math.Sqrt(sum)
}

// rounding is the relative error of f that the solver assumes without evidence.
const rounding = 1e-13

// noise tells a search from the iterate how far to trust values of f. A sum that
// cancels has errors far above rounding·|f|, in proportion to its terms; the fall
// since the start hints at their size, and so does curvature times ‖x‖².
func (s *Solver) noise() linesearch.Noise {
	size := math.Abs(s.here.f)
	limit := max(1e-6*size+1e-10*math.Abs(s.origin.f-s.here.f), s.worstNoise)
	level := max(rounding*size, s.learntNoise, s.model.valueError)
	reach := s.xBound / s.line.length // the step that would move x by its own size
	return linesearch.Noise{Level: level * s.scale, Cap: limit * s.scale, PerCurvature: 1e-15 * s.size * reach * reach}
}

// learnNoise keeps what the last search found out, and lets older findings fade.
func (s *Solver) learnNoise() {
	s.learntNoise *= 0.8
	if s.search.Noise.Level > s.line.noise {
		s.learntNoise = s.search.Noise.Level * s.unit
		s.worstNoise = max(s.worstNoise, s.learntNoise)
	}
}

package space

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/few"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// A Space of few variables keeps its vectors in itself, padded for package few. It has a buffer
// of its own in place of the caller's x, and takes each Sample's Leverage at once.
type fewVectors [Vectors + BoxVectors + 1]few.Vector

// Width is that of the straight-line kernels that serve the Space, or few.None.
func (s *Space) Width() few.Width { return s.width }

func (s *Space) argumentsFew() (grad, x []float64) {
	n, g := len(s.d), few.Of(s.gTrial)
	for i := range g[:n] {
		g[i] = unset.Mark
	}
	return g[:n:n], s.points.xTrial()[:n:n]
}

// measureFew is Measure, and reports whether it will do: the gradient is finite, and its squares are in range.
func (s *Space) measureFew() bool {
	p, g, x := &s.Trial, few.Of(s.gTrial), few.Of(s.points.xTrial())
	if s.bounded {
		if s.euclidean {
			return false
		}
		p.GG, p.GY, p.YY, p.DG, p.Norm = s.width.MeasureBox(g, few.Of(s.g), few.Of(s.d), x, few.Of(s.lower), few.Of(s.upper))
		p.GMax = math.Sqrt(p.GG)
	} else {
		p.GG, p.GY, p.YY, p.DG, p.GMax = s.width.Measure(g, few.Of(s.g), few.Of(s.d))
		if p.Norm = p.GMax; s.euclidean {
			p.Norm = math.Sqrt(p.GG)
		}
	}
	p.Leverage = s.width.Leverage(g, x)
	return squaresAreSafe(p.GG) || p.Norm == 0 && !s.euclidean
}

func (s *Space) advanceFew(z *few.Vector, beta, alpha float64) (dd, slope float64) {
	xNew, d, x := few.Of(s.points.newTrial()), few.Of(s.d), few.Of(s.points.x())
	switch s.step = alpha; {
	case s.bounded:
		var clipped float64
		dd, slope, clipped = s.width.AdvanceBox(xNew, d, x, z, few.Of(s.g), few.Of(s.lower), few.Of(s.upper), beta, alpha, 1/alpha)
		s.Path = pathIf(clipped > 0, Landed)
		return dd, slope
	case beta == 0:
		return s.width.Restart(xNew, d, x, z, -1, alpha)
	}
	return s.width.Advance(xNew, d, x, z, beta, alpha)
}

func (s *Space) stepFew(alpha float64) {
	xNew, d, x := few.Of(s.points.newTrial()), few.Of(s.d), few.Of(s.points.x())
	if s.step = alpha; s.bounded {
		s.Path = pathIf(s.width.StepBox(xNew, x, d, few.Of(s.lower), few.Of(s.upper), alpha) > 0, Bent)
	} else {
		s.width.Step(xNew, x, d, alpha)
	}
}

func (s *Space) blendFew(t, alpha float64) (gg, gy, gMax float64) {
	xNew, g, gPrev, x, d := few.Of(s.points.newTrial()), few.Of(s.gTrial), few.Of(s.g), few.Of(s.points.x()), few.Of(s.d)
	if !s.bounded {
		_, gg, gy, gMax = s.width.Blend(xNew, g, gPrev, x, d, t, alpha, s.step)
		return gg, gy, gMax
	}
	clipped, gg, gy, gMax := s.width.BlendBox(xNew, g, gPrev, x, d, few.Of(s.lower), few.Of(s.upper), t, alpha)
	s.Path = pathIf(t > 1 && clipped > 0, Bent)
	return gg, gy, gMax
}

package space

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/few"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A box holds the bounds. The Space's gradients are 0 where a variable is held, on a
// bound with −g pointing outwards, so that all else can treat them as it would without bounds.
type box struct {
	bounded      bool
	lower, upper []float64
}

// BoxVectors is how many more vectors bounds take.
const BoxVectors = 2

// A Path says how the bounds have shaped the way from the iterate to the trial.
type Path uint8

// The paths.
const (
	Straight Path = iota // it is αd, and meets no bound
	Landed               // it is αd, and ends where some variables reach their bounds
	Bent                 // some variables stopped on their bounds, short of αd
)

func pathIf(clipped bool, path Path) Path {
	if clipped {
		return path
	}
	return Straight
}

// Bounded reports whether there are bounds.
func (s *Space) Bounded() bool { return s.bounded }

// SetBounds copies valid bounds, of which either may be nil, for the next Begin.
func (s *Space) SetBounds(lower, upper []float64) {
	fill := func(dst, src []float64, none float64) {
		for i := copy(dst, src); i < len(dst); i++ {
			dst[i] = none
		}
	}
	fill(s.lower, lower, math.Inf(-1))
	fill(s.upper, upper, math.Inf(1))
}

// enter makes the trial the nearest point of the box to x, and leaves x alone.
func (s *Space) enter(x []float64) {
	clear(s.d)
	s.Team.StepBox(s.points.newTrial(), x, s.d, s.lower, s.upper, 0)
	s.Extent = s.Team.AbsMax(s.points.xTrial())
}

// Straighten turns a Bent path into a Landed one to the same trial, and returns the new ‖d‖² and dᵀg at the iterate.
func (s *Space) Straighten() (dd, slope float64) {
	// 2d − d is d, and the point comes out as it is already.
	if of := few.Of; s.width != few.None {
		dd, slope, _ = s.width.AdvanceBox(of(s.points.xTrial()), of(s.d), of(s.points.x()), of(s.d), of(s.g), of(s.lower), of(s.upper), 2, s.step, 1/s.step)
	} else {
		dd, slope, _ = s.Team.AdvanceBox(s.points.xTrial(), s.d, s.points.x(), s.d, s.g, s.lower, s.upper, 2, s.step, 1/s.step)
	}
	s.Trial.DG, s.Path = s.AllreduceSum(s.Team.Dot(s.d, s.gTrial)), Landed
	return s.AllreduceSums(dd, slope)
}

// FirstBreakpoint returns a step along d that just takes the first variable to its bound.
func (s *Space) FirstBreakpoint() float64 {
	x, least := s.points.x(), math.MaxFloat64
	for i, d := range s.d {
		room := s.upper[i] - x[i]
		if d < 0 {
			room, d = x[i]-s.lower[i], -d
		}
		if room < least*d {
			least = room / d
		}
	}
	return s.AllreduceMin(least) * (1 + 1e-12)
}

// hold zeroes the trial's gradient where it is held, and returns the norm of x − P(x − g). It may overlook NaNs.
func (s *Space) hold() float64 {
	g, x := s.gTrial, s.points.xTrial()
	sum, largest := s.Team.Hold(g, x, s.lower, s.upper)
	switch {
	case !s.euclidean || largest == 0 || !scalar.Finite(largest):
		return largest
	case squaresAreSafe(sum):
		return math.Sqrt(sum)
	}
	sum = 0
	for i, v := range g {
		share := min(max(v, x[i]-s.upper[i]), x[i]-s.lower[i]) / largest
		sum += share * share
	}
	return largest * math.Sqrt(sum)
}

// MaxGradient returns the iterate's ‖g‖∞, for which its GMax may hold a bound.
func (s *Space) MaxGradient() float64 {
	if !s.bounded {
		return s.Current.GMax
	}
	return -s.AllreduceMin(-s.Team.AbsMax(s.g))
}

// openShare is how much of the way to a bound is left by a step that may not land on it.
const openShare = 0.01

// PullInside follows a trial that was not finite, and had moved variables onto their bounds. It stops those short of them, but
// for any whose own gradient was finite. It bends d to match, and returns the new ‖d‖² and dᵀg, which are 0 if no variable had moved so.
func (s *Space) PullInside() (dd, slope float64) {
	x, trial := s.X(), s.TrialX()
	landed := func(i int) bool { return trial[i] != x[i] && (trial[i] == s.lower[i] || trial[i] == s.upper[i]) }
	var count, blamed float64
	for i, g := range s.gTrial {
		if landed(i) {
			count, blamed = count+1, blamed+flag(!scalar.Finite(g))
		}
	}
	if count, blamed = s.AllreduceSums(count, blamed); count == 0 {
		return 0, 0
	}
	for i, g := range s.gTrial {
		if landed(i) && (blamed == 0 || !scalar.Finite(g)) {
			s.d[i] = (1 - openShare) * (trial[i] - x[i]) / s.step
		}
	}
	s.Step(s.step)
	return s.AllreduceSums(s.Team.SumSquares(s.d), s.Team.Dot(s.d, s.g))
}

package space

import (
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// evaluate measures c‖x‖²/2 at the trial, and returns a copy of that point.
func evaluate(s *Space, c float64) []float64 {
	grad, x := s.Arguments(false)
	var f float64
	for i, v := range x {
		f, grad[i] = f+c*v*v/2, c*v
	}
	s.Measure(f)
	return slices.Clone(x)
}

// begin returns a Space whose iterate and best point are x, as the bounds clip it.
func begin(c Config, x, lower, upper []float64, curvature float64) *Space {
	c.N, c.Backend, c.Bounded = len(x), vec.Active, lower != nil || upper != nil
	var s Space
	s.Init(&c)
	if c.Bounded {
		s.SetBounds(lower, upper)
	}
	s.Begin(x, true)
	evaluate(&s, curvature)
	s.KeepTrial()
	s.Move(0)
	return &s
}

func equal(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: %v, want %v", what, got, want)
	}
}

func TestAnIteration(t *testing.T) {
	s := begin(Config{Euclidean: true}, []float64{3, -4}, nil, nil, 1)
	equal(t, "f and ‖g‖", []float64{s.Current.F, s.Current.Norm}, 12.5, 5)

	dd, slope := s.Advance(s.G(), nil, 0, 0.25)
	equal(t, "the trial", evaluate(s, 1), 2.25, -3)
	p := &s.Trial
	equal(t, "the sums", []float64{dd, slope, p.GG, p.GY, p.YY, p.DG}, 25, -25, 14.0625, -4.6875, 1.5625, -18.75)

	s.Blend(2, 0.5, 3.125, 6.25)
	s.Move(2.5)
	equal(t, "the inferred point", s.X(), 1.5, -2)
	equal(t, "its gradient", s.G(), 1.5, -2)

	s.Advance(s.G(), nil, 0.5, 0.25)
	equal(t, "βd − g", s.D(), -3, 4)
}

func TestTheBestPointOutlivesLaterTrials(t *testing.T) {
	x := []float64{3, -4}
	s := begin(Config{}, x, nil, nil, 1)
	s.Advance(s.G(), nil, 0, 0.5)
	evaluate(s, 1)
	s.KeepTrial()
	for _, alpha := range []float64{7, 8, 9} {
		s.Step(alpha)
		evaluate(s, 1)
	}
	s.Move(0)
	s.Publish()
	equal(t, "the caller's x", x, 1.5, -2)
	equal(t, "the iterate", s.X(), -24, 32)
	equal(t, "the leverage", []float64{s.BestLeverage()}, 4)
}

func TestBox(t *testing.T) {
	s := begin(Config{}, []float64{0, 4, 8}, []float64{1, 3, math.Inf(-1)}, nil, 1)
	equal(t, "the start", s.X(), 1, 4, 8)
	equal(t, "its gradient, held at the first bound", s.G(), 0, 4, 8)

	s.Advance(s.G(), nil, 0, 0.5)
	equal(t, "the trial", evaluate(s, 1), 1, 3, 4)
	equal(t, "the way there", s.D(), 0, -2, -8)
	paths := []Path{s.Path}
	for _, alpha := range []float64{0.25, 1} {
		s.Step(alpha)
		paths = append(paths, s.Path)
	}
	if !slices.Equal(paths, []Path{Landed, Straight, Bent}) {
		t.Errorf("the paths are %v", paths)
	}
	equal(t, "a longer trial", evaluate(s, 1), 1, 3, 0)
	s.Straighten()
	equal(t, "the way there", s.D(), 0, -1, -8)

	s.Perturb(1)
	equal(t, "a neighbour", evaluate(s, 1), 1, 4-0x1p-50, 8-0x1p-49)
}

func TestUnits(t *testing.T) {
	s := begin(Config{Euclidean: true}, []float64{3, -4}, nil, nil, 0x1p600)
	if s.InRange() || !s.Rescale() || !s.InRange() {
		t.Fatalf("a gradient of %g is %g in the new units", s.Current.Norm, s.Current.GMax)
	}
	s.Advance(s.G(), nil, 0, 4)
	equal(t, "the trial", evaluate(s, 0x1p600), 1.5, -2)
	equal(t, "‖g‖ in the caller's units, and ‖g‖² in the Space's", []float64{s.Trial.Norm, s.Trial.GG}, 2.5*0x1p600, 6.25/64)
}

func TestSumsAreThoseOfAllRanks(t *testing.T) {
	twin := func(sums, _ []float64) {
		for i := range sums {
			sums[i] *= 2
		}
	}
	s := begin(Config{Ranks: Join(twin, func() int { return 2 })}, []float64{3, -4}, nil, nil, 1)
	dd, slope := s.Advance(s.G(), nil, 0, 1)
	equal(t, "the sums and maxima", []float64{s.Size, s.Current.F, s.Current.GG, s.Current.Norm, dd, slope, float64(s.Agreed(0))}, 4, 25, 50, 4, 50, -50, 2)
}

func TestFirstBend(t *testing.T) {
	s := begin(Config{}, []float64{3, -4, 1}, []float64{1, math.Inf(-1), 1}, []float64{5, -3, 1}, 1)
	s.Advance(s.G(), nil, 0, 0.125)
	s.Step(s.FirstBreakpoint())
	if x := evaluate(s, 1); x[1] != -3 || math.Abs(x[0]-2.25) > 1e-9 || s.Path != Bent {
		t.Errorf("the trial is %v, on path %d", x, s.Path)
	}
}

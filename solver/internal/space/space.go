// Package space holds the vectors of a run and makes the passes over them. It
// alone knows of workers, ranks, bounds and the units of f: every sum that it returns is
// already that of all ranks.
package space

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// Vectors is how many work vectors a Space holds: two gradients, d and two points.
const Vectors = 5

// A Config describes a Space.
type Config struct {
	N         int
	Backend   vec.Backend
	Workers   int
	Euclidean bool // a Sample's Norm is the 2-norm, not the ∞-norm
	Bounded   bool
	Ranks     Ranks
}

// A Space holds the iterate, a direction d from it, a trial along d, and the best point so far.
type Space struct {
	Current, Trial Sample
	Units          Units
	Size           float64 // the number of variables, over all ranks
	Extent         float64 // at least ‖x‖∞
	Path           Path    // to the trial

	Team *vec.Team
	Ranks

	euclidean     bool
	points        points
	g, gTrial, d  []float64
	step          float64 // the trial's α
	best          best
	leverageBelow float64
	box

	advance     advance
	advanceSums [3]float64
}

// New allocates a Space.
func New(c Config) Space {
	count := Vectors
	if c.Bounded {
		count += BoxVectors
	}
	v := vec.Alloc(count, c.N)
	s := Space{
		Team: vec.NewTeam(c.Backend, c.Workers, c.N), Ranks: c.Ranks, Units: natural, euclidean: c.Euclidean,
		g: v[0], gTrial: v[1], d: v[2], points: points{buffers: [3][]float64{v[3], v[4], nil}},
	}
	if c.Bounded {
		s.box = box{true, v[5], v[6]}
	}
	s.Team.Reserve(len(s.advanceSums))
	return s
}

// TakeLeverage gives each later Sample its Leverage, up to the given Norm.
func (s *Space) TakeLeverage(upTo float64) { s.leverageBelow = upTo }

// Len is the number of variables on this rank.
func (s *Space) Len() int { return len(s.d) }

// X is the iterate.
func (s *Space) X() []float64 { return s.points.x() }

// G is the iterate's gradient, in the Space's Units.
func (s *Space) G() []float64 { return s.g }

// PrevG is the gradient before the last move.
func (s *Space) PrevG() []float64 { return s.gTrial }

// D is the direction.
func (s *Space) D() []float64 { return s.d }

// Begin borrows x as work space and makes the trial the nearest point to it within the bounds. A rank whose arguments are
// not valid takes part all the same; Begin reports whether those of every rank are.
func (s *Space) Begin(x []float64, valid bool) bool {
	s.points.begin(x)
	s.Current, s.Trial, s.Units, s.Size, s.Extent = Sample{}, Sample{}, natural, float64(len(x)), 0
	s.Path, s.best = Straight, best{leverage: math.NaN()}
	if valid {
		_, _, _, _, s.Extent = s.Team.Measure(x, x, x)
		if s.bounded && scalar.Finite(s.Extent) {
			s.enter(x)
			s.Extent = s.Team.AbsMax(s.points.xTrial())
		} else {
			copy(s.points.newTrial(), x) // out of reach of an objective that writes to it
		}
		unset.Fill(s.g)
		unset.Fill(s.gTrial)
	}
	if s.Joined() {
		sums, maxima := s.message(1, 2)
		sums[0], maxima[0], maxima[1] = s.Size, s.Extent, flag(!valid)
		s.exchange(sums, maxima)
		s.Size, s.Extent, valid = sums[0], maxima[0], maxima[1] == 0
	}
	return valid
}

// Overwritten reports whether the objective's first call has written to the start, and not to its gradient.
func (s *Space) Overwritten() bool {
	if unset.Index(s.g) != 0 || slices.ContainsFunc(s.g, scalar.Finite) {
		return false
	}
	for i, start := range s.points.buffers[caller] {
		if s.bounded {
			start = min(max(start, s.lower[i]), s.upper[i])
		}
		if s.X()[i] != start {
			return true
		}
	}
	return false
}

// Publish puts the best point in the x of Begin.
func (s *Space) Publish() { s.points.publish() }

// Release lets go of the x of Begin.
func (s *Space) Release() {
	s.BestLeverage()
	s.points.buffers[caller] = nil
}

// TryCurrent makes the iterate the trial.
func (s *Space) TryCurrent() { s.points.trial = s.points.current }

// Perturb makes the trial the iterate, with each variable that has room moved by about the given number of its last digits.
func (s *Space) Perturb(digits int) {
	s.secureBest()
	xNew, factor := s.points.newTrial(), 1-float64(digits)*0x1p-52
	for i, x := range s.points.x() {
		xNew[i] = x * factor
		if s.bounded && (min(x, xNew[i]) <= s.lower[i] || max(x, xNew[i]) >= s.upper[i]) {
			xNew[i] = x
		}
	}
}

// Move makes the trial, which lies the given distance away, the iterate. It only swaps buffers.
func (s *Space) Move(distance float64) {
	s.Current, s.points.current = s.Trial, s.points.trial
	s.g, s.gTrial, s.best.gradient = s.gTrial, s.g, s.best.gradient.afterSwap()
	s.Extent += distance
}

// Sweep runs a pass over the blocks, and returns its sums over all ranks.
func (s *Space) Sweep(pass vec.Pass, sums []float64) {
	if s.Team.Sweep(pass, sums); s.Joined() {
		s.exchange(sums, nil)
	}
}

// Headroom is a distance that x can move and stay finite.
func (s *Space) Headroom() float64 { return scalar.Greater(math.MaxFloat64-s.Extent, 0) / 2 }

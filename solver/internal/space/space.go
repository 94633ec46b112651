// Package space holds the vectors of a run and makes the passes over them. It
// alone knows of workers, ranks, bounds and the units of f: every sum that it returns is
// already that of all ranks.
package space

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/internal/few"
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
	Previous       Previous
	Units          Units   // of the gradient
	Values         Units   // of f: the same, unless CorrectValues has been called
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
	takesLeverage bool
	box

	advance     advance
	advanceSums [3]float64

	width few.Width
	few   fewVectors
}

// Init allocates the vectors. The Space must not be copied afterwards.
func (s *Space) Init(c *Config) {
	s.Team, s.Ranks, s.Units, s.euclidean, s.bounded = vec.NewTeam(c.Backend, c.Workers, c.N), c.Ranks, natural, c.Euclidean, c.Bounded
	var v [len(s.few)][]float64
	switch count := Vectors; {
	case c.N <= few.UpTo && !s.Joined():
		s.width = few.For(c.N)
		for i := range v {
			v[i] = s.few[i][:c.N]
		}
	case c.Bounded:
		copy(v[:], vec.Alloc(count+BoxVectors, c.N))
	default:
		copy(v[:], vec.Alloc(count, c.N))
	}
	s.g, s.gTrial, s.d, s.points.buffers, s.lower, s.upper = v[0], v[1], v[2], [3][]float64{v[3], v[4], v[7]}, v[5], v[6]
	s.Team.Reserve(len(s.advanceSums))
}

// TakeLeverage says whether each later Sample gets its Leverage.
func (s *Space) TakeLeverage(take bool) { s.takesLeverage = take }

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
	if !valid {
		x = nil
	}
	s.points.begin(x, s.width == few.None)
	s.Current, s.Units, s.Values, s.Size, s.Extent = Sample{}, natural, natural, float64(len(x)), 0
	s.Path, s.best = Straight, best{leverage: math.NaN()}
	if valid {
		first := s.points.x()
		if s.width != few.None {
			s.few[0], s.few[1], s.few[2], s.few[3], s.few[4] = few.Vector{}, few.Vector{}, few.Vector{}, few.Vector{}, few.Vector{}
			copy(first, x)
			_, _, _, _, s.Extent = s.width.Measure(few.Of(first), few.Of(first), few.Of(first))
		} else {
			_, _, _, _, s.Extent = s.Team.Measure(x, x, x)
		}
		if s.bounded && scalar.Finite(s.Extent) {
			s.enter(first)
		} else {
			copy(s.points.newTrial(), first) // out of reach of an objective that writes to it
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
	for i, start := range s.points.callers {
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
	s.points.release()
}

// TryCurrent makes the iterate the trial.
func (s *Space) TryCurrent() { s.points.trial = s.points.current }

// Move makes the trial, which lies the given distance away, the iterate. It only swaps buffers.
func (s *Space) Move(distance float64) {
	from, to := &s.Current, &s.Trial
	s.Previous, s.points.current = Previous{from.F, from.GG, from.Inferred}, s.points.trial
	// A copy of the whole would load in pairs what was just stored singly, and stall.
	from.F, from.Norm, from.Leverage, from.Inferred = to.F, to.Norm, to.Leverage, to.Inferred
	from.GG, from.GY, from.YY, from.DG, from.GMax = to.GG, to.GY, to.YY, to.DG, to.GMax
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

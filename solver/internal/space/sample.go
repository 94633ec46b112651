package space

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/few"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// A Sample is what is known about one point. F, Norm and Leverage are in the caller's units.
// The rest are in the Space's, with y the change of the gradient from the iterate.
type Sample struct {
	F, Norm              float64
	Leverage             float64 // max |gᵢxᵢ|, or NaN if it was not taken
	GG, GY, YY, DG, GMax float64
	Inferred             bool // by Blend
}

// Previous is what is kept of the iterate before the last move.
type Previous struct {
	F, GG    float64
	Inferred bool
}

// Finite reports whether f and its gradient are.
func (p *Sample) Finite() bool { return scalar.Finite(p.F) && p.Norm <= math.MaxFloat64 }

// markAllUpTo is the longest gradient that is always marked in full.
const markAllUpTo = 32

// Arguments returns what the objective is to be called with at the trial. The
// gradient is marked as unset: in full if it is short or there is doubt, and else at its ends.
func (s *Space) Arguments(doubt bool) (grad, x []float64) {
	if s.width != few.None {
		return s.argumentsFew()
	}
	s.secureBest()
	if len(s.gTrial) <= markAllUpTo || doubt {
		unset.Fill(s.gTrial)
	} else {
		unset.Ends(s.gTrial)
	}
	return s.gTrial, s.points.xTrial()
}

// Measure fills Trial from the objective's answer, and reports whether that skipped an element.
func (s *Space) Measure(f float64) (skipped bool) {
	p := &s.Trial
	if p.F, p.Inferred = f, false; s.width != few.None && s.Units.Natural() && s.measureFew() && scalar.Finite(f) {
		return false
	}
	p.Leverage = math.NaN()
	switch {
	case !s.Units.Natural() || s.bounded && !s.measureBox():
		s.measureCarefully()
	case !s.bounded:
		p.GG, p.GY, p.YY, p.DG, p.GMax = s.Team.Measure(s.gTrial, s.g, s.d)
		if p.Norm = p.GMax; s.euclidean && squaresAreSafe(p.GG) {
			p.Norm = math.Sqrt(p.GG)
		} else if s.euclidean {
			p.Norm = s.carefulNorm(s.gTrial)
		}
	}
	if !scalar.Finite(p.GMax) && (s.Units.Natural() || math.IsNaN(p.GMax)) {
		p.Norm, skipped = p.GMax, unset.Index(s.gTrial) >= 0
	}
	if (s.takesLeverage || s.Joined() || s.width != few.None) && s.Units.Natural() {
		p.Leverage = s.Team.Leverage(s.gTrial, s.points.xTrial())
	}
	if s.Joined() {
		skipped = s.combineSample(p, skipped)
	}
	if !p.Finite() {
		p.DG = math.NaN() // a search treats the point as outside the domain
	}
	return skipped
}

// measureBox measures in one pass, and reports whether that will do. It has no register
// left for GMax, for which the 2-norm stands in.
func (s *Space) measureBox() bool {
	if s.euclidean {
		return false
	}
	p := &s.Trial
	p.GG, p.GY, p.YY, p.DG, p.Norm = s.Team.MeasureBox(s.gTrial, s.g, s.d, s.points.xTrial(), s.lower, s.upper)
	p.GMax = math.Sqrt(p.GG)
	return squaresAreSafe(p.GG)
}

// measureCarefully takes the norm and the leverage before the units can flush g to zero.
func (s *Space) measureCarefully() {
	p, g := &s.Trial, s.gTrial
	if s.bounded {
		if p.Norm = s.hold(); !s.Units.Natural() && !scalar.Finite(s.Team.AbsMax(g)) {
			p.Norm = math.Inf(1) // the projection has hidden it
		}
	} else {
		p.Norm = s.carefulNorm(g)
	}
	if !s.Units.Natural() {
		p.Leverage = s.Team.Leverage(g, s.points.xTrial())
		s.Team.Scale(g, g, s.Units.scale)
	}
	p.GG, p.GY, p.YY, p.DG, p.GMax = s.Team.Measure(g, s.g, s.d)
}

// DiscardTrial makes the trial count as outside the domain.
func (s *Space) DiscardTrial() { s.Trial.F, s.Trial.Norm = math.NaN(), math.NaN() }

// TrialG is the trial's gradient.
func (s *Space) TrialG() []float64 { return s.gTrial }

// DeltaF is f at the trial less f at the iterate, in the Space's units.
func (s *Space) DeltaF() float64 { return s.Values.In(s.Trial.F - s.Current.F) }

// combineSample turns this rank's sample into that of all, and reports whether any skipped an element.
func (s *Space) combineSample(p *Sample, skipped bool) bool {
	own := p.Norm
	sums, maxima := s.message(5, 4)
	sums[0], sums[1], sums[2], sums[3], sums[4] = p.F, p.GG, p.GY, p.YY, p.DG
	maxima[0], maxima[1], maxima[2], maxima[3] = p.GMax, p.Norm, flag(skipped), p.Leverage
	s.exchange(sums, maxima)
	p.F, p.GG, p.GY, p.YY, p.DG = sums[0], sums[1], sums[2], sums[3], sums[4]
	p.GMax, p.Norm, skipped, p.Leverage = maxima[0], maxima[1], maxima[2] > 0, maxima[3]

	switch {
	case !s.euclidean || p.Norm == 0 || !scalar.Finite(p.Norm):
	case squaresAreSafe(p.GG) && !s.bounded:
		p.Norm = s.Units.Out(math.Sqrt(p.GG))
	default:
		p.Norm *= math.Sqrt(s.AllreduceSum((own / p.Norm) * (own / p.Norm)))
	}
	return skipped
}

// squaresAreSafe reports whether a sum of squares has kept clear of overflow and underflow.
func squaresAreSafe(sum float64) bool { return sum > 1e-280 && sum < 1e280 }

// carefulNorm returns the norm of a g of any magnitude. It may overlook NaNs.
func (s *Space) carefulNorm(g []float64) float64 {
	largest := s.Team.AbsMax(g)
	if !s.euclidean || largest == 0 || !scalar.Finite(largest) {
		return largest
	}
	var sum float64
	for _, v := range g {
		sum += (v / largest) * (v / largest)
	}
	return largest * math.Sqrt(sum)
}

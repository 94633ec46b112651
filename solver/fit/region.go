package fit

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A pace says how boldly a region starts and grows.
type pace struct {
	firstRadius float64 // over ‖r‖
	maxGrowth   float64
	// maxRestraint bounds how much a parameter's size may shorten its steps. A start near 0 says little about them.
	maxRestraint float64
}

var (
	bold     = pace{firstRadius: 1, maxGrowth: 8, maxRestraint: 1e6}
	cautious = pace{firstRadius: 1.0 / 64, maxGrowth: 1.5, maxRestraint: 0x1p90}
)

const (
	poorGain, goodGain = 0.25, 0.75 // the radius shrinks below the one, and grows above the other
	minGrowth          = 1.2
)

// A region is the ellipsoid ‖Dp‖ ≤ radius of the steps p for which the model is trusted.
// D follows the norms of J's columns, so the radius has the units of r, and the parameters' own do not matter.
type region struct {
	scale  []float64 // D; 0 for a parameter that has had no effect yet
	ratios []float64 // of each old element of D to the new
	radius float64

	growth, maxGrowth float64
	shrank            bool // since it last grew
}

func newRegion(n int) region {
	v := vec.Alloc(2, n)
	return region{scale: v[0], ratios: v[1]}
}

// reset allows a first step that changes r by about its norm, and no parameter by more than its size.
func (r *region) reset(p *point, pace pace) {
	for j, norm := range p.qr.Norms {
		if r.scale[j] = norm; p.x[j] != 0 {
			r.scale[j] = max(norm, min(p.norm/math.Abs(p.x[j]), pace.maxRestraint*norm))
		}
	}
	r.radius, r.growth, r.maxGrowth, r.shrank = pace.firstRadius*p.norm, min(4, pace.maxGrowth), pace.maxGrowth, false
}

// rescale follows a step that left the given fraction of ‖r‖. D never falls faster than ‖r‖ does: a parameter
// that is losing its effect must not take ever longer steps, but the columns of a far start are to be forgotten.
// The radius falls with D, so that this alone lengthens no step.
func (r *region) rescale(norms []float64, fraction float64) {
	fraction = min(fraction, 1)
	most := 1.0
	for j, old := range r.scale {
		if r.scale[j], r.ratios[j] = scalar.Greater(norms[j], old*fraction), 0; r.scale[j] > 0 {
			r.ratios[j] = old / r.scale[j]
			most = scalar.Greater(r.ratios[j], most)
		}
	}
	r.radius /= most
}

// scaled returns the gradient's element j in the model's variables.
func (r *region) scaled(slope float64, j int) float64 {
	if r.scale[j] == 0 {
		return 0
	}
	return slope / r.scale[j]
}

// resize follows a step of the given length, which gained the given share of what the model predicted, after
// that many failures from the same point. A run of either outcome speeds the change up, and a mixture slows it.
func (r *region) resize(length, gain float64, failures int) {
	switch {
	case !(gain >= poorGain):
		r.radius = math.Ldexp(min(r.radius, length), -1<<min(max(failures-1, 0), 5))
		r.growth, r.shrank = max(math.Sqrt(r.growth), minGrowth), true
	case gain > goodGain:
		if !r.shrank {
			r.growth = min(r.growth*math.Sqrt(r.growth), r.maxGrowth)
		}
		r.radius, r.shrank = max(r.radius, r.growth*length), false
	}
}

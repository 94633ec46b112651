package check

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A ladder holds differences at ever shorter steps. Truncation spoils the long
// ones and noise the short ones; a wrong gradient misses by the same at all.
type ladder []difference

const (
	firstRung   = 1e-3 // of the variable's scale
	rungRatio   = 5.9  // not a power of two, so that rounding errors do not repeat
	maxRungs    = 16   // each way; downwards that ends at a few ulps
	rungsToVote = 2    // shorter steps that must bear a difference out
)

// climb builds a ladder around the most telling step for a gradient of the given
// slope. If it is to convict, it goes on until no shorter step could acquit.
func climb(scale, slope float64, convict bool, at func(step float64) difference) ladder {
	var l ladder
	for i, step := 0, scale*firstRung; i < maxRungs; i, step = i+1, step/rungRatio {
		d := at(step)
		if math.IsNaN(d.miss) {
			continue
		}
		if l = append(l, d); d.confirms(slope) {
			return l
		}
		best := l.best()
		couldAcquit := d.blur < math.Abs(best.miss) || d.blur < 10*math.Abs(d.bend)
		if d.blur >= best.doubt && (!convict || !couldAcquit) {
			break
		}
	}
	for i := 0; i < maxRungs && len(l) > 0; i++ {
		best, top := l.best(), l[0]
		// Steps beyond the variable's scale are only for a slope that f is too large to show.
		hidden := slope != 0 && top.blur > 1e-3*math.Abs(slope)
		if best.step < top.step && top.change > 0 || best.doubt < relativeTolerance*math.Abs(slope) || top.step > scale/rungRatio && !hidden {
			break
		}
		d := at(top.step * rungRatio)
		if math.IsNaN(d.miss) {
			break
		}
		l = slices.Insert(l, 0, d)
	}
	return l
}

// best returns the difference with the least doubt that no shorter step refutes.
func (l ladder) best() difference {
	// Where f stands still it may only be too coarse to move, like ln(1 + 1e-20).
	grain := epsilon
	for _, d := range l {
		if d.change > 0 {
			grain = d.change
		}
	}
	best := difference{miss: math.NaN(), doubt: math.Inf(1)}
	for k, d := range slices.Backward(l) {
		if d.doubt = l.doubt(k); d.change == 0 {
			d.doubt += grain / d.step
		}
		if d.sharpens(best) {
			best = d
		}
	}
	return best
}

// doubt bounds the error of rung k by how far the shorter steps stray from it.
func (l ladder) doubt(k int) float64 {
	if len(l)-1-k < rungsToVote {
		return math.Inf(1)
	}
	var noise, drift float64
	for j := k; j+1 < len(l); j++ {
		noise = max(noise, l[j].step/l[k].step*max(math.Abs(l[j].miss-l[j+1].miss), l[j].scatter))
		drift = max(drift, math.Abs(l[k].bend-l[j+1].bend))
	}
	return l[k].blur + noise + drift
}

// restore replaces a step at which f lacks the gradient's curvature by a longer
// one at which f has it. Rounding then took a term from f, as from cosh(1e-9) − 1.
func (l ladder) restore(best difference) difference {
	for k, d := range slices.Backward(l) {
		if d.step > best.step && d.curvesAlike(1e-4) && !best.curvesAlike(1e-2) && scalar.Finite(l.doubt(k)) {
			d.doubt = l.doubt(k)
			return d
		}
	}
	return best
}

// dissent looks for two successive steps that side with the gradient against a miss.
func (l ladder) dissent(miss float64) (difference, bool) {
	agrees := func(d difference) bool {
		return d.central && d.change > 0 && math.Abs(d.miss)+d.blur < math.Abs(miss)/4
	}
	for k := 1; k < len(l); k++ {
		if agrees(l[k-1]) && agrees(l[k]) {
			return l[k], true
		}
	}
	return difference{}, false
}

package fit

import (
	"math"
	"slices"
)

// A decrement is the fraction of the cost that a Newton step would remove. It has no units,
// and its root is about the distance to the minimum, in standard errors, over √rows.
const (
	finalDecrement = epsilon / 2 // no step is worth trying
	tightDecrement = 1e-11       // a descent that can go no further has reached a minimum
	looseDecrement = 1e-8        // and so it has, if the curvature was measured

	mostlyNoise = 0.5 // a cost whose error is this fraction of it is as good as 0
)

// residualsVanish reports whether r is 0, as far as rounding can tell. Rounding never ends the approach to
// a zero at x = 0, so there it is enough that r and the steps are below the rounding of the way so far.
func (f *Fitter) residualsVanish() bool {
	p := f.current
	if p.norm < 0x1p-1022 || f.noise.coversResiduals {
		return true
	}
	if p.norm > epsilon*epsilon*f.origin.norm {
		return false
	}
	for j, x := range p.x {
		if move := math.Abs(x - f.other.x[j]); move > epsilon*math.Abs(x-f.origin.x[j]) && move > epsilon*f.origin.norm/f.origin.norms[j] {
			return false
		}
	}
	return true
}

// stalled reports whether the step is not worth a trial, after that many have failed.
func (f *Fitter) stalled(failures int) bool {
	s := &f.step
	switch {
	case slices.Equal(s.end, f.current.x):
		return true
	case s.reachesBound && failures == 0: // however short, it changes which parameters are free
		return false
	case !(s.predicted > finalDecrement):
		return true
	case s.predicted > f.noise.cost:
		return false
	case failures > 0:
		return s.predicted <= looseDecrement || failures > 2
	}
	// The cost cannot judge so small a step. Such steps are taken while their predictions keep shrinking.
	return s.lastPredicted <= f.noise.clear() && s.predicted > 0.8*s.lastPredicted
}

// handleStall ends the descent if r is as good as 0, or Gauss–Newton can vouch for the point. It cannot
// where J is singular, as on a plateau, nor on a saddle, nor where J is in doubt. The whole Hessian is then measured.
func (f *Fitter) handleStall() error {
	if f.noise.cost > mostlyNoise {
		return errConverged
	}
	if f.step.nullity == 0 && f.model.Decrement <= max(tightDecrement, f.noise.decrement()) {
		if confirmed, err := f.confirmMinimum(); confirmed {
			return errConverged
		} else if err != nil {
			return err
		}
	}
	return f.takeNewtonStep()
}

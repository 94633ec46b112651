package fit

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/fit/internal/trust"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A step is the latest proposal, in the model's variables u = Dp/‖r‖.
type step struct {
	u            []float64
	lengths      []float64 // of the columns of JD⁻¹; 0 where a parameter is held
	lower, upper []float64
	end          []float64 // in the parameters' own units
	free         int       // the parameters that no bound holds
	nullity      int       // their number less the rank of their columns
	leastNullity int       // that this descent has clearly seen

	length       float64
	gaussNewton  float64 // the fraction of the cost that it removes, by that model
	secant       float64 // and what S adds back
	predicted    float64 // by the model in use
	limited      bool    // by the radius
	reachesBound bool

	wellPredicted bool    // Gauss–Newton has predicted the last fall closely
	lastPredicted float64 // of the last trial
	walled        bool    // a trial from the current point has left the domain
	otherIsKnown  bool    // the other point has finite residuals

	s, y, z []float64 // work space
}

func newStep(n int) step {
	v := vec.Alloc(8, n)
	return step{u: v[0], lengths: v[1], lower: v[2], upper: v[3], s: v[4], y: v[5], z: v[6], end: v[7]}
}

func (s *step) reset() { s.lastPredicted, s.otherIsKnown, s.wellPredicted = math.Inf(1), false, false }

// record notes that the step has been tried.
func (s *step) record(finite bool) {
	s.lastPredicted, s.otherIsKnown, s.walled = s.predicted, finite, s.walled || !finite
}

// held reports whether parameter j is fixed, or lies on a bound that the gradient presses it against.
func (f *Fitter) held(j int) bool {
	x, cosine, lower, upper := f.current.x[j], f.current.cosines[j], f.lower[j], f.upper[j]
	return x == lower && (cosine > 0 || x == upper) || x == upper && cosine < 0
}

// setModel builds the model at the current point.
func (f *Fitter) setModel() {
	p, s := f.current, &f.step
	s.free, s.walled = 0, false
	bounded := f.set.Lower != nil || f.set.Upper != nil
	for j, scale := range f.region.scale {
		s.lengths[j], s.lower[j], s.upper[j] = 0, 0, 0
		if f.held(j) {
			continue
		}
		s.free++
		if length := p.qr.Norms[j] / scale; length > 0x1p-100 {
			s.lengths[j], s.lower[j], s.upper[j] = length, math.Inf(-1), math.Inf(1)
			if bounded {
				s.lower[j], s.upper[j] = (f.lower[j]-p.x[j])*scale/p.norm, (f.upper[j]-p.x[j])*scale/p.norm
			}
		}
	}
	f.model.Set(p.qr.R, s.lengths, f.objective.rankTolerance())
	s.nullity = s.free - f.model.Rank
	s.leastNullity = min(s.leastNullity, s.free-f.model.ClearRank)
}

// propose computes a step, and what the model predicts for it.
func (f *Fitter) propose(failures int) {
	if f.solveModel(); f.model.Augmented && !(f.step.predicted <= 1) { // no sum of squares falls below 0
		f.model.Augmented = false
		f.solveModel()
	}
	// The radius must not be so short that rounding hides the outcome, unless a trial has just shown the need.
	for try := 0; try < 8 && failures == 0 && f.step.limited && f.step.predicted <= f.noise.clear(); try++ {
		f.region.radius = max(256*f.region.radius, epsilon*f.current.norm)
		f.solveModel()
	}
	if f.step.otherIsKnown && !f.step.reachesBound && f.step.predicted > f.noise.clear() && (f.step.limited || f.step.predicted > worthBending) {
		f.accelerate()
	}
	f.findEnd()
}

func (f *Fitter) solveModel() {
	s := &f.step
	s.limited = f.model.Step(s.u, f.region.radius/f.current.norm, s.lower, s.upper)
	s.length = math.Sqrt(trust.Dot(s.u, s.u))
	slope, curvature := f.model.Slope(s.u)
	s.gaussNewton, s.secant = -2*slope-curvature, f.model.Secant.Curvature(s.u)
	if s.predicted = s.gaussNewton; f.model.Augmented {
		s.predicted -= s.secant
	}
	s.reachesBound = false
	for j, u := range s.u {
		s.reachesBound = s.reachesBound || u != 0 && (u <= s.lower[j] || u >= s.upper[j])
	}
}

// findEnd adds the step to the current point. It lands on a bound exactly.
func (f *Fitter) findEnd() {
	s := &f.step
	for j, u := range s.u {
		end := f.current.x[j]
		switch {
		case u == 0:
		case u <= s.lower[j]:
			end = f.lower[j]
		case u >= s.upper[j]:
			end = f.upper[j]
		default:
			end = f.clip(j, end+u*(f.current.norm/f.region.scale[j]))
		}
		s.end[j] = end
	}
}

// clip returns the nearest value that parameter j may take, and its current one for NaN.
func (f *Fitter) clip(j int, v float64) float64 {
	if math.IsNaN(v) {
		return f.current.x[j]
	}
	return scalar.Greater(f.lower[j], scalar.Lesser(f.upper[j], v))
}

// chooseModel takes S into use if that would have predicted the fall better, unless Gauss–Newton
// is removing much of the cost, which suggests that the residuals will be small (Fletcher and Xu, 1987).
func (f *Fitter) chooseModel(fall float64) {
	s := &f.step
	if s.predicted > f.noise.clear() && scalar.Finite(fall) {
		miss := s.gaussNewton - fall
		s.wellPredicted = math.Abs(miss) < fall/200
		f.model.Augmented = fall < 0.2 && math.Abs(miss-s.secant) < math.Abs(miss)/2
	}
}

// updateSecant learns from the step that led from the other point to the current one.
func (f *Fitter) updateSecant() {
	p, old, s := f.current, f.other, &f.step
	f.model.Secant.Rescale(f.region.ratios)
	if p.norm < old.norm/10 { // S was for other residuals
		f.model.Secant.Reset()
		f.model.Augmented = false
		return
	}
	if s.wellPredicted && !f.model.Augmented { // S would change next to nothing
		return
	}
	old.transposedProduct(s.z, p.r, p.norm)
	for j, scale := range f.region.scale {
		s.s[j] = (p.x[j] - old.x[j]) * scale / p.norm
		s.z[j] = f.region.scaled(p.slope(j)-s.z[j], j)
		s.y[j] = f.region.scaled(p.slope(j)-old.slope(j)*(old.norm/p.norm), j)
	}
	f.model.Secant.Update(s.s, s.z, s.y)
}

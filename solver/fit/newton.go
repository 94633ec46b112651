package fit

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/hybridcg/hybridcg/solver/fit/internal/trust"
)

const (
	flatCurvature     = 1e-12 // the floor of the scaled Hessian's eigenvalues
	negativeCurvature = -1e-6 // an eigenvalue that is worth following
	maxPoorSteps      = 3
)

// takeNewtonStep measures the curvature at a point where the trust region has stalled. It moves on
// if that shows a way down, and else says whether the point is a minimum.
func (f *Fitter) takeNewtonStep() error {
	c, direction := &f.curvature, f.step.u
	if c.settled && f.current.norm > c.norm*(1-looseDecrement) { // the last measurement still holds
		return f.verdict(0)
	}
	if err := f.measureCurvature(); err != nil {
		return err
	}
	if firstNonFinite(c.hessian) >= 0 || !decompose(c.hessian, c.values, c.work) {
		return errNoProgress
	}
	predicted, decrement := f.newtonDirection(direction)
	fall, err := f.search(direction, predicted, 0)
	if least := c.values[0]; least < negativeCurvature {
		for sign := 1.0; sign >= -1 && err == nil && fall <= looseDecrement; sign -= 2 {
			for j := range direction {
				direction[j] = sign * c.row(j)[0]
			}
			fall, err = f.search(direction, 0, -least)
		}
	}
	if err != nil {
		return err
	}
	c.settled, c.norm = max(decrement, fall) <= looseDecrement, f.current.norm
	if c.poorSteps++; fall > looseDecrement {
		c.poorSteps = 0
	}
	if fall > 0 && c.poorSteps < maxPoorSteps {
		return f.resume()
	}
	return f.verdict(decrement)
}

// verdict says how a descent ends that the measured curvature cannot take further.
func (f *Fitter) verdict(decrement float64) error {
	c, x := &f.curvature, f.current.x
	stationary := decrement <= max(looseDecrement, f.noise.cost)
	singular := f.step.nullity > 0 || f.model.Decrement > max(looseDecrement, f.noise.cost)
	switch runaway := f.origin.runaway(x); {
	case f.noise.residuals > mostlyNoise: // any step would add more rounding to r than is left of it
		return errConverged
	case c.blocked || !stationary && f.step.walled:
		return errWalled
	case c.suspect >= 0:
		return diagnose(ErrUndetermined, "%s = %g has no effect on the residuals: start it where the data can see it, or fix it",
			name(f.set.Names, c.suspect), x[c.suspect])
	case !stationary:
		return errNoProgress
	case singular && runaway >= 0 && f.step.leastNullity == 0:
		c.suspect = runaway
		return diagnose(ErrUndetermined, "%s = %g is running off to infinity: start nearer, or give it bounds", name(f.set.Names, runaway), x[runaway])
	case f.step.nullity > f.step.leastNullity && c.values[0] <= max(c.blur, -negativeCurvature):
		// A redundant parameter is so everywhere. This one has become so, as in a peak that covers a single row.
		c.suspect = c.flattest()
		return diagnose(ErrUndetermined, "the fit has collapsed to where the data do not determine %s = %g: start nearer, or use fewer parameters",
			name(f.set.Names, c.suspect), x[c.suspect])
	}
	return errConverged
}

// undetermined reports whether err is such a verdict, and not the cause of a context that an inner fit has ended.
func (f *Fitter) undetermined(err error) bool {
	return errors.Is(err, ErrUndetermined) && f.objective.halted() == nil
}

// decompose replaces a symmetric matrix by its eigenvectors, in columns, and gives their values in rising order.
func decompose(a, values, work []float64) bool {
	n := len(values)
	return gonum.Implementation{}.Dsyev(lapack.EVCompute, blas.Upper, n, a, n, values, work, len(work))
}

// newtonDirection sets d = −|H|⁻¹g, and returns the fall that it predicts. The decrement
// is that for the least curvature that the errors in H allow.
func (f *Fitter) newtonDirection(d []float64) (predicted, decrement float64) {
	c, weights := &f.curvature, f.step.y
	clear(weights)
	for j, scale := range c.scale {
		for k := 0; scale > 0 && k < len(weights); k++ {
			weights[k] += c.row(j)[k] * (f.current.slope(j) / scale)
		}
	}
	flat := max(flatCurvature, f.objective.rankTolerance())
	for k, g := range weights {
		weights[k] = -g / max(math.Abs(c.values[k]), flat)
		predicted -= g * weights[k]
		decrement += g * g / max(math.Abs(c.values[k])-c.blur, flat)
	}
	for j := range d {
		d[j] = trust.Dot(c.row(j), weights)
	}
	return predicted, decrement
}

// search backtracks along d, where a step t is to remove about linear·t + quadratic·t² of the cost.
// It returns the fall to the first good trial, which it leaves in the other point, or 0.
func (f *Fitter) search(d []float64, linear, quadratic float64) (fall float64, err error) {
	p, q := f.current, f.other
	for t := min(1, 1/math.Sqrt(trust.Dot(d, d))); linear*t+quadratic*t*t > max(f.noise.cost, tightDecrement); t /= 8 {
		for j, scale := range f.curvature.scale {
			if q.x[j] = p.x[j]; scale > 0 {
				q.x[j] = f.clip(j, p.x[j]+t*d[j]*(p.norm/scale))
			}
		}
		if err := f.objective.evaluate(q, false); err != nil {
			return 0, err
		}
		if fall = p.fallTo(q); fall > f.noise.cost {
			if err := f.objective.differentiate(q); err != nil {
				return 0, err
			}
			if q.factor() {
				return fall, nil
			}
			f.step.walled = true
		}
		f.step.walled = f.step.walled || math.IsInf(fall, -1)
	}
	return 0, nil
}

// resume accepts the other point, and goes on in the measured scale.
func (f *Fitter) resume() error {
	if f.iterations == f.set.MaxIterations {
		return errIterationLimit
	}
	length := 0.0
	for j, scale := range f.curvature.scale {
		if scale > 0 {
			f.region.scale[j] = scale
			length = math.Hypot(length, scale*(f.other.x[j]-f.current.x[j]))
		}
	}
	f.region.radius = 2 * length
	f.model.Reset()
	f.step.otherIsKnown = true
	return f.accept()
}

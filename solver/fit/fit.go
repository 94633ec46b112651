package fit

import (
	"cmp"
	"context"
	"math"

	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/fit/internal/trust"
)

// A Func sets every element of r to the residuals at x. Unless jac is nil, it also sets every element of
// jac to their Jacobian, by rows: jac[i*len(x)+j] is ∂rᵢ/∂xⱼ. It must not change x, or keep any of the three.
//
// Outside its domain it sets a residual to NaN or ±Inf. To report an error, it also cancels the
// context with that cause.
type Func func(r, jac, x []float64)

// LeastSquares minimises the sum of the squares of f's residuals, of which there are the
// given number of rows. It starts from x, and leaves the answer there.
func LeastSquares(ctx context.Context, f Func, rows int, x []float64, s Settings) (Result, error) {
	fitter, err := newFitter(rows, len(x), s, false)
	if err != nil {
		return unevaluated, err
	}
	return fitter.LeastSquares(ctx, f, x)
}

// Residuals is [LeastSquares] for residuals without a Jacobian. It finds one by central
// differences, in about 2·len(x) calls of f.
func Residuals(ctx context.Context, f func(r, x []float64), rows int, x []float64, s Settings) (Result, error) {
	fitter, err := New(rows, len(x), s)
	if err != nil {
		return unevaluated, err
	}
	return fitter.Residuals(ctx, f, x)
}

// Curve fits model(t[i], x) to y[i]. It is [Residuals] of the model less the data, all of which must be finite.
func Curve(ctx context.Context, model func(t float64, x []float64) float64, t, y, x []float64, s Settings) (Result, error) {
	fitter, err := New(len(y), len(x), s)
	if err != nil {
		return unevaluated, err
	}
	return fitter.Curve(ctx, model, t, y, x)
}

// A Fitter holds the work space for fits of one size. Its runs allocate nothing, but for the message of
// some errors. It serves one goroutine at a time; separate Fitters share nothing.
type Fitter struct {
	set       Settings
	objective objective

	// The other point is the last trial if that failed, and else the point before the current one.
	current, other *point
	x              []float64 // the caller's, which follows the current point
	normToBeat     float64   // ‖r‖ at x while a second descent has not done better, and else +Inf
	lower, upper   []float64 // the bounds of this run, which are finite
	origin         origin

	model            trust.Model
	region           region
	step             step
	noise            noise
	curvature        curvature
	summary          *summary
	remainder, spare []float64 // work space, with one element for each row

	iterations int
	busy       bool
}

// New returns a Fitter for n parameters and the given number of rows. It allocates all that
// the Fitter will ever need.
func New(rows, n int, s Settings) (*Fitter, error) { return newFitter(rows, n, s, true) }

// newFitter leaves out the room for differences and for measuring the curvature, unless it is to be complete.
func newFitter(rows, n int, s Settings, complete bool) (*Fitter, error) {
	if err := s.validate(rows, n); err != nil {
		return nil, err
	}
	width := float64(n)
	if bytes := vec.Bytes(2*width+12, rows) + 8*width*(10*width+300); bytes > math.MaxInt || !memlimit.Fits(bytes) {
		return nil, invalid("%d rows by %d parameters need %.3g bytes, which are not to be had: package solver needs no Jacobian", rows, n, bytes)
	}
	s.MaxIterations = cmp.Or(s.MaxIterations, defaultIterations)
	s.MaxEvaluations = cmp.Or(s.MaxEvaluations, math.MaxInt)
	if s.Loss != Squared {
		s.LossScale = cmp.Or(s.LossScale, 1)
	}
	f := &Fitter{set: s, lower: make([]float64, n), upper: make([]float64, n), origin: newOrigin(n), model: trust.New(n), region: newRegion(n), step: newStep(n), summary: newSummary(n), remainder: make([]float64, rows)}
	f.spare = make([]float64, rows)
	f.objective = newObjective(&f.set, rows, n, complete)
	f.current, f.other = f.objective.newPoint(), f.objective.newPoint()
	if complete {
		f.curvature = newCurvature(n)
	}
	return f, nil
}

// LeastSquares is the function [LeastSquares], in the Fitter's work space.
func (f *Fitter) LeastSquares(ctx context.Context, residuals Func, x []float64) (Result, error) {
	return f.run(ctx, source{withJacobian: residuals}, x)
}

// Residuals is the function [Residuals], in the Fitter's work space.
func (f *Fitter) Residuals(ctx context.Context, residuals func(r, x []float64), x []float64) (Result, error) {
	return f.run(ctx, source{bare: residuals}, x)
}

// Curve is the function [Curve], in the Fitter's work space.
func (f *Fitter) Curve(ctx context.Context, model func(t float64, x []float64) float64, t, y, x []float64) (Result, error) {
	return f.run(ctx, source{model: model, t: t, y: y}, x)
}

func (f *Fitter) run(ctx context.Context, src source, x []float64) (Result, error) {
	if err := f.validateArgs(ctx, &src, x); err != nil {
		return unevaluated, err
	}
	f.busy, f.x = true, x
	defer f.release()
	f.summary.run++
	f.objective.reset(ctx, src)
	result, err := f.solve()
	result.Iterations, result.Evaluations, result.Jacobians = f.iterations, f.objective.evaluations, f.objective.jacobians
	return result, err
}

// release lets go of what the caller lent, also when the model has panicked.
func (f *Fitter) release() {
	f.busy, f.x = false, nil
	f.objective.release()
}

func (f *Fitter) validateArgs(ctx context.Context, src *source, x []float64) error {
	switch {
	case f.current == nil:
		return invalid("the Fitter must come from New")
	case f.busy:
		return invalid("the Fitter is already running: a nested or concurrent fit needs its own")
	case ctx == nil:
		return invalid("the context is nil")
	case len(x) != len(f.current.x):
		return invalid("x has length %d, but the Fitter is for %d parameters", len(x), len(f.current.x))
	}
	if j := firstNonFinite(x); j >= 0 {
		return nonFiniteStart("%s is %v", name(f.set.Names, j), x[j])
	}
	if err := src.validate(len(f.current.r)); err != nil {
		return err
	}
	return f.set.validate(len(f.current.r), len(x))
}

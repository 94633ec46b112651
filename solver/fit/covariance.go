package fit

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/fit/internal/hessian"
	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// maxDistance is how far x may be from the minimum of a likelihood, in standard errors.
const maxDistance = 0.25

// Covariance returns the covariance of maximum-likelihood estimates x: the inverse of the Hessian of the
// negative log-likelihood, which must be a sum over the data and not a mean. For a χ², pass half of it.
// The standard errors are the roots of the diagonal. It takes about 10 evaluations for each parameter.
//
// Lower and upper are the bounds under which x was found, and either may be nil. The likelihood is called only
// within them. Parameters that are on a bound, fixed or undetermined appear as they do in [Result.Covariance].
// An undetermined one gives [ErrUndetermined] beside the matrix. If x is not a minimum, the
// matrix is nil and the error wraps solver.ErrInvalid.
func Covariance(negLogLikelihood solver.Func, x, lower, upper []float64) (*mat.SymDense, error) {
	bounds := box.Box{Lower: lower, Upper: upper}
	grad, err := gradientAt(negLogLikelihood, x, bounds)
	if err != nil {
		return nil, err
	}
	info, err := measureInformation(hessian.At(negLogLikelihood, x, grad, bounds), x, bounds)
	if err != nil {
		return nil, err
	}
	if err := info.decompose(grad); err != nil {
		return nil, err
	}
	covariance := assemble(info.status, info.inverse)
	if j := slices.Index(info.status, Undetermined); j >= 0 {
		return covariance, diagnose(ErrUndetermined, "the likelihood does not determine x[%d]: fix it by equal bounds, or remove it", j)
	}
	return covariance, nil
}

// gradientAt also checks the arguments.
func gradientAt(f solver.Func, x []float64, bounds box.Box) ([]float64, error) {
	if f == nil || len(x) == 0 {
		return nil, invalid("the likelihood is nil, or x is empty")
	}
	if err := bounds.Validate(len(x)); err != nil {
		return nil, invalid("%v", err)
	}
	if firstNonFinite(x) >= 0 || !bounds.Contains(x) {
		return nil, invalid("x must be finite and within the bounds")
	}
	if n := float64(len(x)); !memlimit.Fits(4 * 8 * n * n) {
		return nil, invalid("there is no memory for the covariance of %d parameters", len(x))
	}
	grad := make([]float64, len(x))
	unset.Fill(grad)
	value := f(grad, slices.Clone(x))
	if !scalar.Finite(value) {
		return nil, nonFiniteStart("the likelihood is %v at x", value)
	}
	if j := unset.Index(grad); j >= 0 {
		return nil, diagnose(solver.ErrSuspectGradient, "suspect gradient: grad[%d] was not set, or only added to", j)
	}
	for j, g := range grad {
		if !scalar.Finite(g) && !bounds.Fixed(j) {
			return nil, nonFiniteStart("grad[%d] is %v at x", j, g)
		}
	}
	return grad, nil
}

// information is the Hessian of a negative log-likelihood, scaled to a unit diagonal.
type information struct {
	status []Status
	scale  []float64 // the roots of the diagonal; 0 for a parameter that is left out
	matrix *mat.SymDense
	blur   float64 // the error of its eigenvalues

	values  []float64
	vectors mat.Dense
}

func measureInformation(meter *hessian.Meter, x []float64, bounds box.Box) (*information, error) {
	n := len(x)
	info := &information{status: make([]Status, n), scale: make([]float64, n), matrix: mat.NewSymDense(n, nil), blur: flatCurvature}
	rows := make([][]float64, n)
	for j := range x {
		info.matrix.SetSym(j, j, 1)
		if info.status[j] = boundStatus(bounds, j, x[j]); info.status[j] != Determined {
			continue
		}
		switch rows[j] = meter.Row(j); {
		case rows[j] == nil:
			return nil, nonFiniteStart("the likelihood is not finite beside x[%d]: give the edge of its domain as a bound", j)
		case rows[j][j] < 0:
			return nil, errNotMinimum
		case rows[j][j] == 0:
			info.status[j] = Undetermined
			continue
		}
		info.scale[j] = math.Sqrt(rows[j][j])
		for k, scale := range info.scale[:j] {
			if scale > 0 {
				jk, kj := rows[j][k]/scale/info.scale[j], rows[k][j]/scale/info.scale[j]
				info.matrix.SetSym(k, j, (jk+kj)/2)
				info.blur = max(info.blur, 4*math.Abs(jk-kj))
			}
		}
	}
	if !(info.blur < 0.1) {
		return nil, diagnose(solver.ErrSuspectGradient, "suspect gradient: its differences are far from symmetric; run solver.CheckGradient")
	}
	return info, nil
}

var errNotMinimum = invalid("x is not a minimum: pass the negative log-likelihood, and the x that minimises it")

// decompose checks that the point is a minimum, and marks the parameters that take part in a flat direction.
func (info *information) decompose(grad []float64) error {
	var eigen mat.EigenSym
	if !eigen.Factorize(info.matrix, true) {
		return errors.New("fit: the Hessian of the likelihood could not be decomposed")
	}
	info.values = eigen.Values(nil)
	eigen.VectorsTo(&info.vectors)
	scaled := mat.NewVecDense(len(grad), nil)
	for j, scale := range info.scale {
		if scale > 0 {
			scaled.SetVec(j, grad[j]/scale)
		}
	}
	// Just off a curved valley floor, the flat direction bends either way in proportion to the gradient.
	bend, distance := info.blur+mat.Norm(scaled, 2), 0.0
	for k, value := range info.values {
		if value < -bend {
			return errNotMinimum
		}
		if value > info.blur {
			distance = math.Hypot(distance, mat.Dot(scaled, info.vectors.ColView(k))/math.Sqrt(value))
			continue
		}
		for j := range grad {
			if part := info.vectors.At(j, k); part*part > max(info.blur, -value) && info.status[j] == Determined {
				info.status[j] = Undetermined
			}
		}
	}
	if !(distance <= maxDistance) {
		return invalid("x is %.2g standard errors from the minimum: minimise the negative log-likelihood first, and check its gradient", distance)
	}
	return nil
}

// inverse returns an element of the pseudo-inverse of the Hessian.
func (info *information) inverse(j, k int) (sum float64) {
	for i, value := range info.values {
		if value > info.blur {
			sum += info.vectors.At(j, i) * info.vectors.At(k, i) / value
		}
	}
	return sum / info.scale[j] / info.scale[k]
}

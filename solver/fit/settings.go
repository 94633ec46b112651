package fit

import (
	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const defaultIterations = 10_000

// Settings configure a fit. The zero value suits any units. There is no tolerance:
// a fit goes on until rounding hides what is left to gain.
//
// A [Fitter] reads the slices anew at each run, so their elements may change between runs.
type Settings struct {
	// Lower and Upper bound the parameters. Each is nil, or has one element for each parameter,
	// which may be infinite. Equal bounds fix a parameter. The model is called only within
	// the bounds, and a start outside is moved onto them.
	Lower, Upper []float64

	// Sigma is nil, or holds the standard deviation of each row, by which its residual is divided.
	// The standard errors take it as absolute. Without it they take the scatter of the residuals.
	Sigma []float64
	// RelativeSigma says that only the ratios within Sigma are known. The standard errors
	// then take their size from the scatter of the residuals.
	RelativeSigma bool

	// Loss lessens the pull of outliers. The standard errors then always take the scatter of the residuals.
	Loss Loss
	// LossScale is the residual, after division by Sigma, beyond which the Loss departs from
	// a square. With Sigma, 0 means 1. Without, it has the units of the data and must be set.
	LossScale float64

	// MaxIterations limits the steps taken. 0 means 10,000.
	MaxIterations int
	// MaxEvaluations, if set, limits Result.Evaluations.
	MaxEvaluations int
	// Callback, if set, runs after each step. Returning false ends the run with solver.ErrStopped.
	// The cost rises once if a fit that has strayed begins again from its start.
	Callback func(Progress) bool

	// Names is nil, or labels each parameter in [Result.String] and in errors.
	Names []string
}

// Progress describes a step to a callback.
type Progress struct {
	Iterations, Evaluations int // so far

	// X is the new point. Read it only during the call, and do not change it.
	X    []float64
	Cost float64 // as in Result
}

func (s *Settings) box() box.Box { return box.Box{Lower: s.Lower, Upper: s.Upper} }

func (s *Settings) validate(rows, n int) error {
	switch {
	case n < 1:
		return invalid("there are %d parameters: x must not be empty", n)
	case rows < 1:
		return invalid("there are %d rows: a fit needs data", rows)
	case s.MaxIterations < 0 || s.MaxEvaluations < 0:
		return invalid("Settings.MaxIterations is %d and MaxEvaluations is %d, and neither may be negative", s.MaxIterations, s.MaxEvaluations)
	case s.Loss < Squared || s.Loss > Cauchy:
		return invalid("Settings.Loss is %d, and must be one of its constants", s.Loss)
	case !(s.LossScale >= 0 && scalar.Finite(s.LossScale)):
		return invalid("Settings.LossScale is %g, and must be finite and not negative", s.LossScale)
	case s.Loss != Squared && s.LossScale == 0 && (s.Sigma == nil || s.RelativeSigma):
		return invalid("a robust Loss must know the size of an ordinary residual: set LossScale, or an absolute Sigma")
	case s.Sigma != nil && len(s.Sigma) != rows:
		return invalid("Settings.Sigma has length %d, but there are %d rows", len(s.Sigma), rows)
	case s.Names != nil && len(s.Names) != n:
		return invalid("Settings.Names has length %d, but there are %d parameters", len(s.Names), n)
	}
	for i, sigma := range s.Sigma {
		if !(sigma > 0 && scalar.Finite(sigma) && scalar.Finite(1/sigma)) {
			return invalid("Settings.Sigma is %g in row %d, and must be positive and finite", sigma, i)
		}
	}
	if err := s.box().Validate(n); err != nil {
		return invalid("%v", err)
	}
	return nil
}

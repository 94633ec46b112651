package fit

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// ErrUndetermined reports a parameter that the data say nothing about. A fit returns it if it ends where
// the parameter has no effect on the residuals, as when a peak lies outside the data, or has lost an effect of its
// own on the way, or is running off to infinity. The Result is then complete.
// [Covariance] returns it if the likelihood is flat in some direction.
var ErrUndetermined = errors.New("fit: the data do not determine a parameter")

// errConverged ends a run inside the package. Callers see nil.
var errConverged = errors.New("converged")

var (
	errIterationLimit  = diagnose(solver.ErrIterationLimit, "iteration limit reached: raise MaxIterations, or start nearer")
	errEvaluationLimit = diagnose(solver.ErrEvaluationLimit, "evaluation limit reached: raise MaxEvaluations, or start nearer")

	errNoProgress = diagnose(solver.ErrNoProgress, "no further progress: the model is noisy or not smooth here, or its best fit lies at infinity")
	errWalled     = diagnose(solver.ErrNoProgress, "no further progress: the fit improves right up to where the model "+
		"jumps, or it or its Jacobian is not finite; give that edge as bounds in Lower and Upper")
)

// A diagnosis is a sentinel with a message in the terms of a fit.
type diagnosis struct {
	kind    error
	message string
}

func (d *diagnosis) Error() string { return d.message }
func (d *diagnosis) Unwrap() error { return d.kind }

func diagnose(kind error, format string, args ...any) error {
	return &diagnosis{kind, "fit: " + fmt.Sprintf(format, args...)}
}

func invalid(format string, args ...any) error {
	return diagnose(solver.ErrInvalid, "invalid input: "+format, args...)
}

func nonFiniteStart(format string, args ...any) error {
	return diagnose(solver.ErrNonFiniteStart, "non-finite start: "+format, args...)
}

func suspectJacobian(format string, args ...any) error {
	return diagnose(solver.ErrSuspectGradient, "suspect Jacobian: "+format, args...)
}

func firstNonFinite(v []float64) int {
	return slices.IndexFunc(v, func(e float64) bool { return !scalar.Finite(e) })
}

// name labels parameter j.
func name(names []string, j int) string {
	if names != nil {
		return names[j]
	}
	return fmt.Sprintf("x[%d]", j)
}

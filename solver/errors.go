package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// The endings of a run that did not converge.
var (
	ErrIterationLimit = errors.New("solver: iteration limit reached: raise MaxIterations, or set Memory or a Preconditioner")

	ErrEvaluationLimit = errors.New("solver: evaluation limit reached: raise MaxEvaluations, or set Memory or a Preconditioner")

	ErrNoProgress = errors.New("solver: no further progress: f is noisy, not smooth or at the edge of its domain here; " +
		"loosen GradTol, rescale the variables or run CheckGradient")

	ErrUnbounded = errors.New("solver: the objective is unbounded below: check its sign, or add a term that bounds it")

	ErrNonFiniteStart = errors.New("solver: non-finite start: choose a finite point inside the objective's domain")

	ErrSuspectGradient = errors.New("solver: suspect gradient: the objective must set all of grad to the gradient of its value; " +
		"run CheckGradient")

	ErrStopped = errors.New("solver: stopped by the callback")

	// ErrUnfinished comes from [Solver.Result] while a run is still going.
	ErrUnfinished = errors.New("solver: the run has not ended: call Step until it returns false")

	// ErrInvalid marks a mistake in the settings or the arguments, or a run that a
	// panic cut short. The message names it.
	ErrInvalid = errors.New("solver: invalid input")
)

// errConverged ends a run inside the package. Callers see nil.
var errConverged = errors.New("converged")

var (
	errNotStarted = invalid("no run has been started: call Start first")
	errPanicked   = invalid("the objective, the rule, the preconditioner or the callback panicked")
)

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
}

// nonFiniteStart blames f, or else its gradient.
func nonFiniteStart(f float64, grad []float64) error {
	if !finite(f) {
		return fmt.Errorf("%w (f is %v there)", ErrNonFiniteStart, f)
	}
	return nonFinite("grad", grad)
}

func nonFinite(name string, v []float64) error {
	if i := firstNonFinite(v); i >= 0 {
		return fmt.Errorf("%w (%s[%d] is %v)", ErrNonFiniteStart, name, i, v[i])
	}
	return fmt.Errorf("%w (%s is not finite on another rank, or its norm overflows)", ErrNonFiniteStart, name)
}

func firstNonFinite(v []float64) int {
	return slices.IndexFunc(v, func(e float64) bool { return !finite(e) })
}

func skippedError(grad []float64) error {
	if i := unset.Index(grad); i >= 0 {
		return fmt.Errorf("%w (grad[%d] was not set, or only added to)", ErrSuspectGradient, i)
	}
	return fmt.Errorf("%w (an element of grad was not set on another rank)", ErrSuspectGradient)
}

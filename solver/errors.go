package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// The endings of a run that did not converge.
var (
	ErrIterationLimit = errors.New("solver: iteration limit reached: raise MaxIterations, or give a Preconditioner, or leave Rule and Memory to the solver")

	ErrEvaluationLimit = errors.New("solver: evaluation limit reached: raise MaxEvaluations, or give a Preconditioner, or leave Rule and Memory to the solver")

	ErrNoProgress = errors.New("solver: no further progress: f is noisy or not smooth here, or GradTol is below the rounding of its gradient; " +
		"set ScaledGradTol, loosen GradTol or run CheckGradient")

	ErrUnbounded = errors.New("solver: the objective is unbounded below: check its sign, or add a term that bounds it")

	ErrNonFiniteStart = errors.New("solver: non-finite start: choose a finite point inside the objective's domain")

	ErrSuspectGradient = errors.New("solver: suspect gradient: the objective must set all of grad to the gradient of its value; " +
		"run CheckGradient, and if the objective clips x, set Lower and Upper instead")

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

	errWalled = &diagnosis{"solver: no further progress: f falls right up to where it is NaN or +Inf; " +
		"give that edge as bounds in Lower and Upper, or add a barrier that rises towards it", []error{ErrNoProgress}}
	errSwapped = &diagnosis{"solver: suspect gradient: the objective left grad unset and wrote to x; " +
		"its arguments come in the order (grad, x)", []error{ErrSuspectGradient, ErrNonFiniteStart}}
)

// A diagnosis is a sentinel with a more exact message.
type diagnosis struct {
	message string
	kinds   []error
}

func (d *diagnosis) Error() string   { return d.message }
func (d *diagnosis) Unwrap() []error { return d.kinds }

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
}

// nonFiniteStart blames f, or else its gradient.
func nonFiniteStart(f float64, grad []float64) error {
	if !scalar.Finite(f) {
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
	return slices.IndexFunc(v, func(e float64) bool { return !scalar.Finite(e) })
}

func skippedError(grad []float64) error {
	if i := unset.Index(grad); i >= 0 {
		return fmt.Errorf("%w (grad[%d] was not set, or only added to)", ErrSuspectGradient, i)
	}
	return fmt.Errorf("%w (an element of grad was not set on another rank)", ErrSuspectGradient)
}

package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// The endings of a run that did not converge. Test for them with [errors.Is]: the
// error itself may say more exactly which test ended the run, and what to do about it.
var (
	// ErrIterationLimit says that the run used up Settings.MaxIterations.
	ErrIterationLimit = errors.New("solver: iteration limit reached: raise MaxIterations, or give a Preconditioner, or leave Rule and Memory to the solver")

	// ErrEvaluationLimit says that the run used up Settings.MaxEvaluations.
	ErrEvaluationLimit = errors.New("solver: evaluation limit reached: raise MaxEvaluations, or give a Preconditioner, or leave Rule and Memory to the solver")

	// ErrNoProgress says that the run could get no further: f is noisy, has a kink or
	// ends at a wall, or GradTol is below the rounding of the gradient. The message says which.
	ErrNoProgress = errors.New("solver: no further progress")

	// ErrUnbounded says that f has no minimum: it reached −Inf, or fell until x left the range of float64.
	ErrUnbounded = errors.New("solver: the objective is unbounded below: check its sign, or add a term that bounds it")

	// ErrNonFiniteStart says that x, f or the gradient is NaN or infinite at the start. x is untouched.
	ErrNonFiniteStart = errors.New("solver: non-finite start: choose a finite point inside the objective's domain")

	// ErrSuspectGradient says that f contradicts its gradient, or that the objective left some of grad unset.
	ErrSuspectGradient = errors.New("solver: suspect gradient: the objective must set all of grad to the gradient of its value; " +
		"run CheckGradient, and if the objective clips x, set Lower and Upper instead")

	// ErrStopped says that Settings.Callback returned false.
	ErrStopped = errors.New("solver: stopped by the callback")

	// ErrUnfinished comes from [Solver.Result] while a run is still going.
	ErrUnfinished = errors.New("solver: the run has not ended: call Step until it returns false")

	// ErrInvalid marks a mistake in the settings or the arguments, or a run that a
	// panic cut short. The message names it.
	ErrInvalid = errors.New("solver: invalid input")
)

// failures holds the error for each status with which a run gives up.
var failures = [...]error{
	termination.ToleranceTooTight: noProgress("x is the minimum as exactly as rounding allows, but the gradient there is above GradTol; " +
		"leave GradTol at 0, or loosen it"),
	termination.Noisy: noProgress("f or its gradient changes with the last digits of x as much as with a step, so what is left is noise; " +
		"set GradTol above that noise, or compute f more exactly"),
	termination.NotSmooth: noProgress("f does not follow its slopes over even the shortest steps, as at a kink; " +
		"smooth it, or write |x| as u + v with x = u − v and both at least 0"),
	termination.Blocked: noProgress("f falls right up to a wall, where it jumps or is NaN or +Inf; " +
		"give that edge as bounds in Lower and Upper, or add a barrier that rises towards it"),
	termination.Stalled: noProgress("the gradient promises a fall of f that no search finds; " +
		"run CheckGradient, and check that f has a minimum"),
	termination.Unbounded:       ErrUnbounded,
	termination.SuspectGradient: ErrSuspectGradient,
}

func noProgress(reason string) error { return fmt.Errorf("%w: %s", ErrNoProgress, reason) }

// errConverged ends a run inside the package. Callers see nil.
var errConverged = errors.New("converged")

var (
	errNotStarted = invalid("no run has been started: call Start first")
	errPanicked   = invalid("the objective, the rule, the preconditioner or the callback panicked")

	errUnrepeatable = noProgress("f is not finite at a point where it was before; make the objective depend on x alone")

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

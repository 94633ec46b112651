package gonumopt

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
)

// An ending tells a driver how a run came out.
type ending struct {
	status     optimize.Status // NotTerminated if the driver ended the run itself
	err        error
	answer     *optimize.Location
	unreported bool // the answer still needs a major iteration of its own
}

// refusal ends a run before its first evaluation.
func refusal(start *optimize.Location, err error) ending {
	return ending{status: optimize.Failure, err: err, answer: &optimize.Location{X: start.X, F: math.Inf(1)}}
}

func invalid(reason string) error { return fmt.Errorf("%w: %s", solver.ErrInvalid, reason) }

// checkStart returns the errors of gonum's CG bare, because its users assert their types.
func checkStart(loc *optimize.Location) error {
	if !(loc.F < math.Inf(1)) {
		return optimize.ErrFunc(loc.F)
	}
	for i, g := range loc.Gradient {
		switch {
		case isUnset(g):
			return fmt.Errorf("%w: %w", optimize.ErrGrad{Grad: g, Index: i}, solver.ErrSuspectGradient)
		case math.IsNaN(g) || math.IsInf(g, 0):
			return optimize.ErrGrad{Grad: g, Index: i}
		}
	}
	return nil
}

// translate puts the solver's ending in gonum's terms.
func translate(met solver.Criterion, err error) (optimize.Status, error) {
	switch {
	case met == solver.FuncTolMet:
		return optimize.FunctionConvergence, nil
	case met == solver.StepTolMet:
		return optimize.StepConvergence, nil
	case err == nil:
		return optimize.GradientThreshold, nil
	case errors.Is(err, solver.ErrIterationLimit):
		return optimize.IterationLimit, nil
	case errors.Is(err, solver.ErrEvaluationLimit):
		return optimize.FunctionEvaluationLimit, nil
	case errors.Is(err, solver.ErrNoProgress):
		err = optimize.ErrNoProgress // bare: programs compare with it to excuse a run that has hit rounding
	case errors.Is(err, solver.ErrSuspectGradient):
		err = fmt.Errorf("%w: %w", optimize.ErrLinesearcherFailure, err)
	case errors.Is(err, solver.ErrUnbounded):
		err = fmt.Errorf("%w: %w", optimize.ErrLinesearcherBound, err)
	}
	return optimize.Failure, err
}

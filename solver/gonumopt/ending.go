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
	return ending{status: optimize.Failure, err: err, answer: &optimize.Location{X: start.X, F: math.Inf(1)}, unreported: true}
}

func invalid(reason string) error { return fmt.Errorf("%w: %s", solver.ErrInvalid, reason) }

// A detailed error is one of gonum's, with the reason for it.
type detailed struct{ gonum, reason error }

func (d detailed) Error() string   { return d.gonum.Error() + ": " + d.reason.Error() }
func (d detailed) Unwrap() []error { return []error{d.gonum, d.reason} }

// worded returns the ending as the Method is to report it.
func (m *Method) worded(end ending) ending {
	if d := (detailed{}); m.BareErrors && errors.As(end.err, &d) {
		end.err = d.gonum
	}
	return end
}

// checkStart returns the errors of gonum's CG bare, because its users assert their types.
// Skipped is an element that Grad had to write and did not, or −1.
func checkStart(loc *optimize.Location, skipped int) error {
	if !(loc.F < math.Inf(1)) {
		return optimize.ErrFunc(loc.F)
	}
	for i, g := range loc.Gradient {
		if math.IsNaN(g) || math.IsInf(g, 0) {
			return optimize.ErrGrad{Grad: g, Index: i}
		}
	}
	if skipped >= 0 {
		return detailed{optimize.ErrGrad{Grad: math.NaN(), Index: skipped}, solver.ErrSuspectGradient}
	}
	return nil
}

// translate puts the solver's ending in gonum's terms.
func translate(met solver.Criterion, err error) (optimize.Status, error) {
	switch {
	case err == nil && met == solver.FuncTolMet:
		return optimize.FunctionConvergence, nil
	case err == nil && met == solver.StepTolMet:
		return optimize.StepConvergence, nil
	case err == nil && met == solver.PrecisionMet:
		return optimize.MethodConverge, nil
	case err == nil:
		return optimize.GradientThreshold, nil
	case errors.Is(err, solver.ErrIterationLimit):
		return optimize.IterationLimit, nil
	case errors.Is(err, solver.ErrEvaluationLimit):
		return optimize.FunctionEvaluationLimit, nil
	case errors.Is(err, solver.ErrNoProgress):
		err = optimize.ErrNoProgress // bare: programs compare with it to excuse a run that has hit rounding
	case errors.Is(err, solver.ErrSuspectGradient):
		err = detailed{optimize.ErrLinesearcherFailure, err}
	case errors.Is(err, solver.ErrUnbounded):
		err = detailed{optimize.ErrLinesearcherBound, err}
	}
	return optimize.Failure, err
}

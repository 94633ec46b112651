package gonumopt

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
)

// Minimize is [optimize.Minimize] without gonum's driver, and returns the same
// result. Everything runs on the caller's goroutine, so a panic in the problem
// reaches the caller. Settings and method may be nil. Neither they nor x0 are changed.
//
// It honours Problem.Status and every field of settings but Concurrent and
// HessEvaluations, which do not affect this method in gonum's driver either. Arguments
// that make optimize.Minimize panic give an error that wraps [solver.ErrInvalid].
//
// If p.Grad is nil, central differences stand in for it, at 2n further calls of
// p.Func for each point. They count in FuncEvaluations, whose limit only the
// start can exceed. A GradTol of 0 then means 1e-6, which differences can reach.
// Where |f| is so large that a zero difference proves nothing, the run ends in
// Failure. They cannot come within about 6e-6 of the edge of f's domain.
func Minimize(p optimize.Problem, x0 []float64, settings *optimize.Settings, method *Method) (*optimize.Result, error) {
	d := &direct{problem: p, began: time.Now()}
	if settings != nil {
		d.settings = *settings
	}
	var set solver.Settings
	if method != nil {
		set = method.Settings
	}
	if p.Grad == nil {
		set.GradTol = cmp.Or(set.GradTol, differencesGradTol)
	}
	if err := checkArguments(p, x0, d.settings.InitValues); err != nil {
		return nil, err
	}
	if err := d.begin(&optimize.Location{X: slices.Clone(x0), F: math.Inf(1)}); err != nil {
		return nil, err
	}
	start, known := initial(x0, d.settings.InitValues)
	result, err := d.finish(solve(d, set, start, known))
	if p.Grad == nil && err == nil && result.Status == optimize.GradientThreshold &&
		blind(result.F, max(set.GradTol, d.settings.GradientThreshold)) {
		result.Status, err = optimize.Failure, errBlind
	}
	return result, err
}

func checkArguments(p optimize.Problem, x0 []float64, given *optimize.Location) error {
	switch {
	case p.Func == nil:
		return invalid("Problem.Func is nil")
	case len(x0) == 0:
		return invalid("x0 is empty")
	case given != nil && given.X != nil:
		return invalid("InitValues.X must be nil: the start is x0")
	case given != nil && given.Gradient != nil && len(given.Gradient) != len(x0):
		return invalid("InitValues.Gradient and x0 differ in length")
	}
	return nil
}

// initial returns the start, and the evaluations that the caller has already made there.
func initial(x0 []float64, given *optimize.Location) (*optimize.Location, optimize.Operation) {
	start := &optimize.Location{X: slices.Clone(x0)}
	if given == nil {
		return start, optimize.NoOperation
	}
	if start.F, start.Gradient = given.F, given.Gradient; given.Gradient == nil {
		return start, optimize.FuncEvaluation
	}
	return start, evaluation
}

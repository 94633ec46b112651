package gonumopt

import (
	"cmp"
	"errors"
	"math"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/defaults"
)

// Minimize is [optimize.Minimize] without gonum's driver, and returns the same
// result, but that it knows a failed evaluation from one that met a limit.
// Everything runs on the caller's goroutine, so a panic in the problem
// reaches the caller. Settings and method may be nil. Neither they nor x0 are changed.
//
// It honours Problem.Status and every field of settings but Concurrent and
// HessEvaluations, which do not affect this method in gonum's driver either. Arguments
// that make optimize.Minimize panic give an error that wraps [solver.ErrInvalid].
//
// If p.Grad is nil, the differences of [solver.Differences] stand in for it, at about 2n
// further calls of p.Func for each point. They count in FuncEvaluations, whose limit only the
// start can exceed. A GradTol of 0 then means what it does in the solver. Where |f| is so
// large that a zero difference proves nothing, the run ends in Failure. A ScaledGradTol
// suits an f of any size.
func Minimize(p optimize.Problem, x0 []float64, settings *optimize.Settings, method *Method) (*optimize.Result, error) {
	d := &direct{problem: p, began: time.Now()}
	if settings != nil {
		d.settings = *settings
	}
	method = cmp.Or(method, &Method{})
	set := method.Settings
	if p.Grad != nil { // differences cannot reach it
		set = method.withGonumsTolerance()
	}
	d.bounds = boundsOf(&set)
	if err := checkArguments(p, x0, d.settings.InitValues); err != nil {
		return nil, err
	}
	// The Result gets two vectors of its own, so that it does not keep all the others alive.
	// Until the end they serve as the problem's x and the solver's.
	n := len(x0)
	if err := checkRoom(2, n); err != nil {
		return nil, err
	}
	answer := make([]float64, 2*n)
	d.scratch = answer[:n:n]
	d.answer = optimize.Location{X: d.scratch, F: math.Inf(1)}
	if err := d.begin(); err != nil {
		return nil, err
	}

	var end ending
	start, known := initial(x0, d.settings.InitValues)
	if r, err := newRun(d, set, answer[n:], 0); err != nil {
		end = refusal(start, err)
	} else {
		end = r.solve(start, known)
	}
	result, err := d.finish(method.worded(end), answer[n:])
	if p.Grad == nil && err == nil && result.Status == optimize.GradientThreshold &&
		blind(result.F, max(set.GradTol, d.settings.GradientThreshold, set.ScaledGradTol*math.Abs(result.F))) {
		result.Status, err = optimize.Failure, method.worded(ending{err: errBlind}).err
	}
	return result, err
}

var errBlind = detailed{
	optimize.ErrNoProgress,
	errors.New("f is too large for finite differences to show its slope: set ScaledGradTol, subtract its constant part or give a Grad"),
}

// blind reports whether rounding in a value f can hide a slope of a thousand times the
// tolerance. The error of a central difference is about 4e-11·|f|.
func blind(f, tolerance float64) bool {
	return 4e-11*math.Abs(f) > 1e3*max(tolerance, defaults.GradTol)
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
	start := &optimize.Location{X: x0}
	if given == nil {
		return start, optimize.NoOperation
	}
	if start.F, start.Gradient = given.F, given.Gradient; given.Gradient == nil {
		return start, optimize.FuncEvaluation
	}
	return start, evaluation
}

package gonumopt

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
)

const (
	evaluation = optimize.FuncEvaluation | optimize.GradEvaluation

	// gonumGradTol is the threshold of gonum's CG, whose test is strict.
	gonumGradTol = 1e-12 * (1 - 0x1p-52)

	// maxSilence bounds the model steps in a row that report nothing. Once f is
	// down to its noise no point is a new best, and the gradient must still be tested.
	maxSilence = 10
)

// A driver evaluates, counts, records and tests for convergence, as optimize.Minimize does.
type driver interface {
	// perform carries out op and reports whether the run goes on.
	perform(op optimize.Operation, loc *optimize.Location) bool
}

// A run turns the solver's calls of its objective and its callback into operations of a driver.
type run struct {
	driver   driver
	callback func(solver.Progress) bool // the user's
	cancel   context.CancelFunc
	points

	begun   bool               // the solver has been handed the start's values
	silence int                // iterations since the last report
	endedAt optimize.Operation // the operation at which the driver ended the run
	ended   bool
}

// solve minimises from start, of which the fields in known are valid.
func solve(d driver, set solver.Settings, start *optimize.Location, known optimize.Operation) ending {
	if set.Combine != nil {
		return refusal(start, invalid("Settings.Combine must be nil: gonum would see only one share of f"))
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	r := &run{driver: d, callback: set.Callback, cancel: cancel}
	set.GradTol = cmp.Or(set.GradTol, gonumGradTol)
	set.MaxIterations = cmp.Or(set.MaxIterations, math.MaxInt)
	set.Callback = r.iterated
	s, err := solver.New(len(start.X), set)
	if err != nil {
		return refusal(start, err)
	}

	r.begin(start, known)
	if !r.perform(evaluation&^known, r.last) {
		return r.conclude(optimize.NotTerminated, nil)
	}
	if err := checkStart(&r.last.Location); err != nil {
		return r.conclude(optimize.Failure, err)
	}
	r.last.measure()
	if !r.report(r.last) {
		return r.conclude(optimize.NotTerminated, nil)
	}

	result, err := s.Minimize(ctx, r.evaluate, slices.Clone(start.X))
	if err == nil {
		r.best = r.last // rounding may have put another point lower
	}
	if !r.ended && r.best != r.shown {
		r.report(r.best)
	}
	return r.conclude(translate(result.Criterion, err))
}

func (r *run) perform(op optimize.Operation, p *point) bool {
	if !r.driver.perform(op, &p.Location) {
		r.ended, r.endedAt = true, op
		r.cancel()
	}
	return !r.ended
}

// evaluate is the solver's objective.
func (r *run) evaluate(grad, x []float64) float64 {
	if r.begun {
		r.perform(evaluation, r.next(x))
		r.rank()
	}
	r.begun = true
	copy(grad, r.last.Gradient)
	return r.last.F
}

// iterated is the solver's callback.
func (r *run) iterated(p solver.Progress) bool {
	if r.ended {
		return false
	}
	goOn := r.callback == nil || r.callback(p)
	switch {
	case p.Evaluated || r.best.reported && r.silence == maxSilence:
		return r.report(r.last) && goOn
	case !r.best.reported:
		return r.report(r.best) && goOn
	}
	r.silence++
	return goOn
}

func (r *run) report(p *point) bool {
	r.shown, r.silence, p.reported = p, 0, true
	return r.perform(optimize.MajorIteration, p)
}

// conclude chooses the answer. The status and the error count unless the driver has ended the run.
func (r *run) conclude(status optimize.Status, err error) ending {
	end := ending{answer: &r.best.Location, unreported: r.best != r.shown}
	switch {
	case !r.ended:
		end.status, end.err = status, err
	case r.endedAt == optimize.MajorIteration:
		end.answer, end.unreported = &r.shown.Location, false
	}
	return end
}

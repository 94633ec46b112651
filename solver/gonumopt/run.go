package gonumopt

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/internal/box"
)

const (
	evaluation = optimize.FuncEvaluation | optimize.GradEvaluation

	// maxSilence bounds the iterations in a row that report nothing, because only a
	// major iteration makes the driver consult its Converger and its clock.
	maxSilence = 10
)

// A driver evaluates, counts, records and tests for convergence, as optimize.Minimize does.
type driver interface {
	// perform carries out op and reports whether the run goes on.
	perform(op optimize.Operation, loc *optimize.Location) bool
	// sound reports whether the evaluation that ended the run is free of a failure that
	// Problem.Status reported. A driver that cannot know returns the guess.
	sound(guess bool) bool
}

// A run turns the solver's calls of its objective and its callback into operations of a driver.
type run struct {
	driver driver
	set    solver.Settings // the user's, with gonum's defaults
	solver *lease
	x      []float64 // the solver's
	cancel context.CancelCauseFunc
	points
	walls   walls
	witness int // an element of the gradient that Grad writes

	startF                  float64
	iterations, evaluations int                // over all legs
	begun                   bool               // the solver has been handed the values at the leg's start
	silence                 int                // iterations since the last report
	endedAt                 optimize.Operation // the operation at which the driver ended the run
	ended                   bool
}

// newRun allocates a run whose solver works in x. The driver has that many vectors yet to allocate.
func newRun(d driver, set solver.Settings, x []float64, later int) (*run, error) {
	if set.Combine != nil {
		return nil, invalid("Settings.Combine must be nil: gonum would see only one share of f")
	}
	set.MaxIterations = cmp.Or(set.MaxIterations, math.MaxInt)
	set.MaxEvaluations = cmp.Or(set.MaxEvaluations, math.MaxInt)
	set.WarmStart = false
	r := &run{driver: d, set: set, x: x, cancel: func(error) {}}
	n, bounds := len(x), boundsOf(&set)
	var err error
	if r.solver, err = acquire(r, pointVectors(bounds)+later); err != nil {
		return nil, err
	}
	vectors, err := allocate(pointVectors(bounds), n)
	if err != nil {
		return nil, err
	}
	r.begin(vectors, bounds)
	return r, checkRoom(later, n)
}

func boundsOf(set *solver.Settings) box.Box { return box.Box{Lower: set.Lower, Upper: set.Upper} }

// solve minimises from start, of which the fields in known are valid.
func (r *run) solve(start *optimize.Location, known optimize.Operation) ending {
	defer r.solver.release()
	if err := r.open(start, known); err != nil {
		return r.conclude(optimize.Failure, err)
	}
	if r.ended || !r.report(r.best) {
		return r.conclude(optimize.NotTerminated, nil)
	}
	met, err := r.leg()
	for !r.ended && r.resumes(err) && (r.best.reported || r.report(r.best)) {
		met, err = r.leg()
	}
	switch {
	case errors.Is(err, errWall), err == nil && len(r.walls.held) > 0: // the gradient is not small
		err = solver.ErrNoProgress
	case errors.Is(err, solver.ErrUnbounded) && !r.plunged():
		err = solver.ErrSuspectGradient
	}
	if err != nil && !r.ended && r.best != r.shown {
		r.report(r.best)
	}
	return r.conclude(translate(met, err))
}

// open evaluates the start, moved onto the bounds, and makes it the best point.
func (r *run) open(start *optimize.Location, known optimize.Operation) error {
	p := r.next(start.X)
	r.best, p.F, r.evaluations = p, start.F, 1
	for i, v := range p.X {
		if inside := p.bounds.Clip(i, v); inside < v || inside > v {
			p.X[i], p.F, known = inside, 0, optimize.NoOperation
		}
	}
	if mark(p.Gradient); known&optimize.GradEvaluation != 0 {
		copy(p.Gradient, start.Gradient)
	}
	if !r.perform(evaluation&^known, p) && p.F == 0 && known&optimize.FuncEvaluation == 0 && !r.driver.sound(false) {
		p.F = math.Inf(1)
	}
	r.startF = p.F
	skipped := r.examineSkips()
	if r.last = p; r.ended {
		return nil
	}
	return checkStart(p.outcome(), skipped)
}

// leg runs the solver from the best point. There is only one, unless a wrapper moves points.
func (r *run) leg() (solver.Criterion, error) {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	r.cancel, r.begun, r.last = cancel, false, r.best
	copy(r.x, r.best.X)
	result, err := r.solver.Minimize(ctx, r.evaluate, r.x)
	if err == nil && ctx.Err() == nil && r.recall(r.x) {
		r.best = r.last // rounding may have put another point lower
	}
	if cause := context.Cause(ctx); cause != nil { // the solver keeps quiet about it once past its default tolerance
		err = cause
	}
	return result.Criterion, err
}

// recall makes the solver's answer the last point, and reports whether it could. It is that
// already, unless the solver has gone on past its default tolerance or a scaled one, and then fallen back.
func (r *run) recall(x []float64) bool {
	switch {
	case r.set.GradTol > 0 && r.set.GradTol != defaults.GonumGradTol && r.set.ScaledGradTol == 0 || slices.Equal(r.last.X, x):
		return true
	case slices.Equal(r.best.X, x):
		r.last = r.best
		return true
	}
	return r.visit(x)
}

// resumes reports whether a leg that ended with err is to be followed by another.
func (r *run) resumes(err error) bool {
	settled := err == nil || errors.Is(err, solver.ErrNoProgress)
	return (errors.Is(err, errWall) || settled && r.walls.release(r.best.F)) && r.walls.another()
}

// plunged reports whether f has fallen as only an unbounded one does. A flat f whose
// gradient is not 0, as when it clips x, also leads the solver to the end of float64.
func (r *run) plunged() bool { return r.best.F < -1e9*(1+math.Abs(r.startF)) }

func (r *run) perform(op optimize.Operation, p *point) bool {
	loc := &p.Location
	if op == optimize.MajorIteration {
		loc = p.outcome()
	}
	if !r.driver.perform(op, loc) {
		r.ended, r.endedAt = true, op
		r.cancel(nil)
	}
	return !r.ended
}

// evaluate is the solver's objective.
func (r *run) evaluate(grad, x []float64) float64 {
	if r.begun && !r.visit(x) {
		clear(grad)
		return math.NaN()
	}
	r.begun = true
	copy(grad, r.last.Gradient)
	if r.walls.mask(grad); len(r.walls.held) > 0 && vec.Active.AbsMax(grad) <= r.set.GradTol {
		r.cancel(solver.ErrNoProgress) // to measure the curvature there would only meet the walls again
	}
	return r.last.F
}

// visit evaluates x, and reports whether the last point then holds its values.
func (r *run) visit(x []float64) bool {
	if r.evaluations++; r.evaluations > r.set.MaxEvaluations {
		r.cancel(solver.ErrEvaluationLimit)
		return false
	}
	p := r.next(x)
	r.prepare(p)
	r.perform(evaluation, p)
	if r.settle(p); r.ended {
		if r.driver.sound(p.followsFrom(r.best)) {
			r.rank()
		}
		return false
	}
	arrived := sameBits(&p.X[0], &x[0], len(x)) || !diverted(r.best.X, x, p.X)
	if r.rank(); arrived {
		return true
	}
	if p.F <= r.best.F && p.measure() < math.Inf(1) {
		r.walls.meet(x, p)
		r.cancel(errWall)
	}
	return false
}

// iterated is the solver's callback.
func (r *run) iterated(p solver.Progress) bool {
	if r.ended {
		return false
	}
	r.iterations++
	p.Iterations, p.Evaluations = r.iterations, r.evaluations
	goOn := r.set.Callback == nil || r.set.Callback(p)
	if r.walls.legs > 0 && r.iterations >= r.set.MaxIterations {
		r.cancel(solver.ErrIterationLimit)
	}
	switch {
	case (p.Evaluated || r.best.reported) && !r.last.reported && r.presentable(r.last):
		return r.report(r.last) && goOn
	case !r.best.reported || r.silence == maxSilence:
		return r.report(r.best) && goOn
	}
	r.silence++
	return goOn
}

func (r *run) report(p *point) bool {
	r.show(p)
	r.silence = 0
	return r.perform(optimize.MajorIteration, p)
}

// conclude chooses the answer. The status and the error count unless the driver has ended the run.
func (r *run) conclude(status optimize.Status, err error) ending {
	end := ending{answer: r.best.outcome(), unreported: r.best != r.shown}
	switch {
	case !r.ended:
		end.status, end.err = status, err
	case r.endedAt == optimize.MajorIteration:
		end.answer, end.unreported = r.shown.outcome(), false
	}
	return end
}

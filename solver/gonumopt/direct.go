package gonumopt

import (
	"math"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/differences"
)

// direct is the driver of Minimize. It calls the problem, the Converger and the
// Recorder in the order that gonum's does.
type direct struct {
	problem  optimize.Problem
	settings optimize.Settings
	bounds   box.Box
	began    time.Time
	scratch  []float64         // the x that the problem sees, and may change
	answer   optimize.Location // scratch and +Inf until the end

	stats  optimize.Stats
	status optimize.Status
	err    error
	spoilt bool // Problem.Status has reported a failure
}

func (d *direct) begin() error {
	if d.problem.Status != nil {
		if _, err := d.problem.Status(); err != nil {
			return err
		}
	}
	if d.settings.Recorder != nil {
		if err := d.settings.Recorder.Init(); err != nil {
			return err
		}
	}
	if d.settings.Converger == nil { // gonum's default
		d.settings.Converger = &optimize.FunctionConverge{Absolute: 1e-10, Iterations: 100}
	}
	d.settings.Converger.Init(len(d.answer.X))
	return d.record(optimize.InitIteration, &d.answer)
}

func (d *direct) perform(op optimize.Operation, loc *optimize.Location) bool {
	switch {
	case op == optimize.MajorIteration:
		d.stats.MajorIterations++
		d.status = d.afterIteration(loc)
	case op == optimize.NoOperation:
	case d.problem.Grad == nil:
		d.estimate(op, loc)
	default:
		d.evaluate(op, loc)
	}
	if d.over() {
		return false
	}
	if d.err = d.record(op, loc); d.err != nil {
		d.status = optimize.Failure
	}
	return d.err == nil
}

func (d *direct) over() bool { return d.status != optimize.NotTerminated || d.err != nil }

// finish copies the answer, whose gradient goes into the given vector.
func (d *direct) finish(end ending, gradient []float64) (*optimize.Result, error) {
	if end.unreported {
		d.stats.MajorIterations++
		if d.afterIteration(end.answer) == optimize.NotTerminated && d.err == nil {
			_ = d.record(optimize.MajorIteration, end.answer) // the run is over, so gonum drops this error too
		}
	}
	if end.status != optimize.NotTerminated {
		d.status, d.err = end.status, end.err
	}
	copy(d.answer.X, end.answer.X)
	if d.answer.F = end.answer.F; end.answer.Gradient != nil {
		d.answer.Gradient = gradient
		copy(gradient, end.answer.Gradient)
	}
	if d.err == nil {
		d.err = d.record(optimize.PostIteration, &d.answer)
	}
	d.stats.Runtime = time.Since(d.began)
	return &optimize.Result{Location: d.answer, Stats: d.stats, Status: d.status}, d.err
}

// evaluate gives Func and Grad one copy of x between them, as gonum does.
func (d *direct) evaluate(op optimize.Operation, loc *optimize.Location) {
	copy(d.scratch, loc.X)
	if op&optimize.FuncEvaluation != 0 {
		d.stats.FuncEvaluations++
		loc.F = d.problem.Func(d.scratch)
	}
	if op&optimize.GradEvaluation != 0 {
		d.stats.GradEvaluations++
		d.problem.Grad(loc.Gradient, d.scratch)
	}
	switch {
	case !d.healthy():
		if d.spoilt && op&optimize.FuncEvaluation != 0 {
			loc.F = math.Inf(1)
		}
	case exceeds(d.stats.FuncEvaluations+1, d.settings.FuncEvaluations):
		d.status = optimize.FunctionEvaluationLimit
	case exceeds(d.stats.GradEvaluations+1, d.settings.GradEvaluations):
		d.status = optimize.GradientEvaluationLimit
	}
}

// estimate evaluates by differences. After the start, it begins no point that the limit has no room for.
func (d *direct) estimate(op optimize.Operation, loc *optimize.Location) {
	if !d.affords(1 + 2*len(loc.X)) {
		return
	}
	if op&optimize.FuncEvaluation != 0 {
		if loc.F = d.value(loc.X); d.spoilt {
			loc.F = math.Inf(1)
		}
	}
	if op&optimize.GradEvaluation != 0 {
		differences.Gradient(loc.Gradient, loc.X, loc.F, d.value, d.bounds)
	}
}

// value is Func at a copy of x, or NaN once the run is over.
func (d *direct) value(x []float64) float64 {
	if d.over() || !d.affords(1) {
		return math.NaN()
	}
	d.stats.FuncEvaluations++
	copy(d.scratch, x)
	f := d.problem.Func(d.scratch)
	d.healthy()
	return f
}

func (d *direct) affords(calls int) bool {
	if d.stats.MajorIterations > 0 && exceeds(d.stats.FuncEvaluations+calls, d.settings.FuncEvaluations) {
		d.status = optimize.FunctionEvaluationLimit
	}
	return !d.over()
}

// healthy asks Problem.Status whether the run goes on.
func (d *direct) healthy() bool {
	if d.problem.Status != nil {
		d.status, d.err = d.problem.Status()
		d.spoilt = d.err != nil || d.status == optimize.Failure
	}
	return !d.over()
}

func (d *direct) sound(bool) bool { return !d.spoilt }

func (d *direct) afterIteration(loc *optimize.Location) optimize.Status {
	s := &d.settings
	switch {
	case math.IsInf(loc.F, -1):
		return optimize.FunctionNegativeInfinity
	case s.GradientThreshold > 0 && loc.Gradient != nil && vec.Active.AbsMax(loc.Gradient) < s.GradientThreshold:
		return optimize.GradientThreshold
	}
	switch status := s.Converger.Converged(loc); {
	case status != optimize.NotTerminated:
		return status
	case exceeds(d.stats.MajorIterations+1, s.MajorIterations):
		return optimize.IterationLimit
	case s.Runtime > 0 && time.Since(d.began) >= s.Runtime:
		return optimize.RuntimeLimit
	}
	return optimize.NotTerminated
}

func exceeds(count, limit int) bool { return limit > 0 && count > limit }

func (d *direct) record(op optimize.Operation, loc *optimize.Location) error {
	if d.settings.Recorder == nil {
		return nil
	}
	d.stats.Runtime = time.Since(d.began)
	return d.settings.Recorder.Record(loc, op, &d.stats)
}

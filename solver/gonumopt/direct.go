package gonumopt

import (
	"math"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// direct is the driver of Minimize. It calls the problem, the Converger and the
// Recorder in the order that gonum's does.
type direct struct {
	problem  optimize.Problem
	settings optimize.Settings
	began    time.Time

	stats  optimize.Stats
	status optimize.Status
	err    error
}

func (d *direct) begin(start *optimize.Location) error {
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
	d.settings.Converger.Init(len(start.X))
	return d.record(optimize.InitIteration, start)
}

func (d *direct) perform(op optimize.Operation, loc *optimize.Location) bool {
	switch {
	case op == optimize.MajorIteration:
		d.stats.MajorIterations++
		d.status = d.afterIteration(loc)
	case op != optimize.NoOperation:
		d.evaluate(op, loc)
		d.status, d.err = d.afterEvaluation(len(loc.X))
	}
	if d.status != optimize.NotTerminated || d.err != nil {
		return false
	}
	if d.err = d.record(op, loc); d.err != nil {
		d.status = optimize.Failure
	}
	return d.err == nil
}

func (d *direct) finish(end ending) (*optimize.Result, error) {
	if end.status != optimize.NotTerminated {
		d.status, d.err = end.status, end.err
	}
	if end.unreported {
		d.stats.MajorIterations++
	}
	if d.err == nil {
		d.err = d.record(optimize.PostIteration, end.answer)
	}
	d.stats.Runtime = time.Since(d.began)
	return &optimize.Result{Location: *end.answer, Stats: d.stats, Status: d.status}, d.err
}

func (d *direct) evaluate(op optimize.Operation, loc *optimize.Location) {
	if op&optimize.FuncEvaluation != 0 {
		loc.F = d.value(loc.X)
	}
	switch {
	case op&optimize.GradEvaluation == 0:
	case d.problem.Grad != nil:
		d.stats.GradEvaluations++
		d.problem.Grad(loc.Gradient, loc.X)
	default:
		differences(loc, d.value)
	}
}

func (d *direct) value(x []float64) float64 {
	d.stats.FuncEvaluations++
	return d.problem.Func(x)
}

func (d *direct) afterEvaluation(n int) (optimize.Status, error) {
	if d.problem.Status != nil {
		if status, err := d.problem.Status(); status != optimize.NotTerminated || err != nil {
			return status, err
		}
	}
	nextCalls := 1
	if d.problem.Grad == nil {
		nextCalls += 2 * n
	}
	switch {
	case exceeds(d.stats.FuncEvaluations+nextCalls, d.settings.FuncEvaluations):
		return optimize.FunctionEvaluationLimit, nil
	case exceeds(d.stats.GradEvaluations+1, d.settings.GradEvaluations):
		return optimize.GradientEvaluationLimit, nil
	}
	return optimize.NotTerminated, nil
}

func (d *direct) afterIteration(loc *optimize.Location) optimize.Status {
	s := &d.settings
	switch {
	case math.IsInf(loc.F, -1):
		return optimize.FunctionNegativeInfinity
	case s.GradientThreshold > 0 && vec.Active.AbsMax(loc.Gradient) < s.GradientThreshold:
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

package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/internal/gear/box"
	"github.com/hybridcg/hybridcg/internal/gear/chart"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// A history follows a solve for -trace and -plot.
type history struct {
	norm         solver.Norm
	tolerance    float64
	out          *output
	trace        io.Writer // nil without -trace
	plot         string    // empty without -plot
	curve, model chart.Series
}

func (o *solveFlags) newHistory(settings solver.Settings, c console) (*history, error) {
	h := &history{
		norm: settings.Norm, tolerance: cmp.Or(settings.GradTol, defaults.GradTol), out: c.out, plot: o.plot,
		curve: chart.Series{Name: "at each iterate", Look: chart.PlainLine},
		model: chart.Series{Name: "estimated, after a model step", Look: chart.Dots},
	}
	switch {
	case o.trace && o.json:
		h.trace = c.err
	case o.trace:
		h.trace = c.out
	}
	if o.plot == "" {
		return h, nil
	}
	return h, chart.CheckPath(o.plot)
}

func (h *history) wanted() bool { return h.trace != nil || h.plot != "" }

// watch records the first evaluation as iteration 0, which no callback reports.
func (h *history) watch(c problems.Case) solver.Func {
	if !h.wanted() {
		return c.Eval
	}
	order := math.Inf(1)
	if h.norm == solver.Norm2 {
		order = 2
	}
	started := false
	return func(grad, x []float64) float64 {
		value := c.Eval(grad, x)
		if !started {
			started = true
			projected := grad
			if c.Lower != nil || c.Upper != nil {
				projected = slices.Clone(grad)
				box.Project(c, projected, x)
			}
			h.record(solver.Progress{Evaluations: 1, F: value, GradNorm: floats.Norm(projected, order), Evaluated: true})
		}
		return value
	}
}

func (h *history) callback() func(solver.Progress) bool {
	if !h.wanted() {
		return nil
	}
	return func(p solver.Progress) bool {
		h.record(p)
		return h.out.failure == nil || h.plot != "" // else nobody would see the rest
	}
}

func (h *history) record(p solver.Progress) {
	if h.plot != "" {
		h.curve.Add(float64(p.Iterations), p.GradNorm)
		if !p.Evaluated {
			h.model.Add(float64(p.Iterations), p.GradNorm)
		}
	}
	if h.trace == nil {
		return
	}
	if p.Iterations == 0 {
		fmt.Fprintf(h.trace, "%9s %11s %20s %10s %10s %10s %9s\n", "iteration", "evaluations", "f", "grad_norm", "step", "beta", "evaluated")
	}
	fmt.Fprintf(h.trace, "%9d %11d %20.12e %10.3e %10.3e %10.3e %9t\n", p.Iterations, p.Evaluations, p.F, p.GradNorm, p.Step, p.Beta, p.Evaluated)
}

func (h *history) draw(r report) error {
	if h.plot == "" {
		return nil
	}
	lines := chart.Lines{
		Title:  fmt.Sprintf("%s on %s, n = %d: %s", r.method(), r.Problem, r.N, r.Outcome),
		X:      chart.Axis{Label: "iteration", Whole: true, Max: float64(max(r.Iterations, 1))},
		Y:      chart.Axis{Label: r.Norm + "-norm of the gradient", Log: true},
		Series: []chart.Series{h.curve},
		Level:  &chart.Level{Name: fmt.Sprintf("tolerance, %g", h.tolerance), Y: h.tolerance},
	}
	if len(h.model.X) > 0 {
		lines.Series = append(lines.Series, h.model)
	}
	return lines.Save(h.plot)
}

package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/gear/chart"
	"github.com/hybridcg/hybridcg/solver"
)

// A history follows a solve for -trace and -plot.
type history struct {
	norm  solver.Norm
	trace io.Writer // nil without -trace
	plot  string    // empty without -plot
	curve chart.Series
}

func (o *solveFlags) newHistory(norm solver.Norm, c console) (*history, error) {
	h := &history{norm: norm, plot: o.plot}
	switch {
	case o.trace && o.json:
		h.trace = c.err
	case o.trace:
		h.trace = c.out
	}
	if o.plot == "" {
		return h, nil
	}
	if dir, err := os.Stat(filepath.Dir(o.plot)); err != nil || !dir.IsDir() {
		return nil, fmt.Errorf("-plot: there is no directory %q", filepath.Dir(o.plot))
	}
	return h, chart.CheckName(o.plot)
}

func (h *history) wanted() bool { return h.trace != nil || h.plot != "" }

// watch records the first evaluation as iteration 0, which no callback reports.
func (h *history) watch(f solver.Func) solver.Func {
	if !h.wanted() {
		return f
	}
	order := math.Inf(1)
	if h.norm == solver.Norm2 {
		order = 2
	}
	started := false
	return func(grad, x []float64) float64 {
		value := f(grad, x)
		if !started {
			started = true
			h.record(solver.Progress{Evaluations: 1, F: value, GradNorm: floats.Norm(grad, order), Evaluated: true})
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
		return true
	}
}

func (h *history) record(p solver.Progress) {
	if h.plot != "" {
		h.curve.X, h.curve.Y = append(h.curve.X, float64(p.Iterations)), append(h.curve.Y, p.GradNorm)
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
	return chart.Lines{
		Title:  fmt.Sprintf("%s on %s, n = %d: %s", r.Rule, r.Problem, r.N, r.Outcome),
		X:      chart.Axis{Label: "iteration", Max: float64(max(r.Iterations, 1))},
		Y:      chart.Axis{Label: r.Norm + "-norm of the gradient", Log: true},
		Series: []chart.Series{h.curve},
	}.Save(h.plot)
}

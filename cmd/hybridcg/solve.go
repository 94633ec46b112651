package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"time"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/kernels"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

const (
	maxN             = 200_000_000
	bytesPerVariable = 6 * 8 // x and the solver's five work vectors
	maxWorkers       = 1024
)

type solveFlags struct {
	n, workers     int
	rule, protocol string
	learn          learning
	stop           stopFlags
	timeout        time.Duration
	json, trace    bool
	plot           string
}

func defineSolve(flags *flag.FlagSet) action {
	var o solveFlags
	countFlag(flags, &o.n, "n", maxN, fmt.Sprintf(
		"`number` of variables, such as 1000 or 1e6; at most %d, at %d bytes or more each (default: see \"hybridcg list problems\")", maxN, bytesPerVariable))
	flags.StringVar(&o.rule, "rule", "", "`name` of the rule for beta (default: the protocol's, or "+defaults.Rule+")")
	flags.StringVar(&o.protocol, "protocol", "", "use the line search, restart and stopping test of this `hybrid`'s paper")
	flags.Func("memory", "past `steps` that precondition the iteration: a number, off, or auto, which is off with -rule or -protocol (default auto)",
		func(text string) (err error) {
			o.learn.memory, err = parseMemory(text)
			return err
		})
	flags.Func("scale", "`whether` to learn the variables' scale: on, off, or auto, which is off with -rule, -protocol or -memory off (default auto)",
		func(text string) (err error) {
			o.learn.scaling, err = parseScaling(text)
			return err
		})
	countFlag(flags, &o.workers, "workers", maxWorkers, "share the passes over long vectors among `N` goroutines (default 1)")
	o.stop.define(flags, defaults.GradTol, defaults.MaxIterations)
	flags.Func("timeout", "stop after this `duration`, such as 500ms or 2m (default: no limit)", func(text string) (err error) {
		if o.timeout, err = time.ParseDuration(text); err != nil || o.timeout <= 0 {
			return errors.New("want a positive duration, such as 500ms or 2m")
		}
		return nil
	})
	flags.BoolVar(&o.json, "json", false, "print the result as JSON")
	flags.BoolVar(&o.trace, "trace", false, "print a line for each iteration; with -json, on standard error")
	flags.StringVar(&o.plot, "plot", "", "draw the convergence into this .svg or .png `file`")
	return o.solve
}

func (o *solveFlags) solve(ctx context.Context, operands []string, c console) error {
	job, err := o.prepare(operands, c)
	if err != nil {
		return misuse(err)
	}
	if o.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.timeout)
		defer cancel()
	}
	begun := time.Now()
	result, ending := job.solver.Minimize(ctx, job.history.watch(job.problem), job.x)
	elapsed := time.Since(begun)

	r := report{
		Problem: job.problem.Name, N: len(job.x), Backend: kernels.Active().String(),
		Rule: ruleName(cmp.Or(o.rule, o.protocol, defaults.Rule)), Protocol: ruleName(o.protocol), Memory: result.Memory,
		Converged: ending == nil, Outcome: outcome(ending),
		F: number(result.F), GradNorm: number(result.GradNorm), Norm: normName(job.history.norm),
		Iterations: result.Iterations, Evaluations: result.Evaluations, Seconds: elapsed.Seconds(),
		MemoryIterations: result.MemoryIterations,
	}
	write := r.writeText
	if o.json {
		write = r.writeJSON
	}
	return errors.Join(write(c.out), job.history.draw(r), explain(ending))
}

// A job is a solve whose input has all been checked.
type job struct {
	problem problems.Case
	x       []float64
	solver  *solver.Solver
	history *history
}

func (o *solveFlags) prepare(operands []string, c console) (j job, err error) {
	if len(operands) != 1 {
		return j, fmt.Errorf("want the name of one problem, got %d; \"hybridcg list problems\" shows them", len(operands))
	}
	if j.problem, err = findCase(operands[0], o.n); err != nil {
		return j, err
	}
	settings, err := o.settings()
	if err != nil {
		return j, err
	}
	if j.history, err = o.newHistory(settings, c); err != nil {
		return j, err
	}
	settings.Callback = j.history.callback()

	settings.Lower, settings.Upper = j.problem.Lower, j.problem.Upper
	j.x = j.problem.X0()
	j.solver, err = solver.New(len(j.x), settings)
	return j, err
}

func (o *solveFlags) settings() (s solver.Settings, err error) {
	if o.protocol != "" {
		if s, err = solver.Protocol(o.protocol); err != nil {
			return s, err
		}
	}
	if o.rule != "" {
		if s.Rule, err = beta.ByName(o.rule); err != nil {
			return s, err
		}
	}
	s.Workers = o.workers
	o.learn.override(&s)
	o.stop.override(&s)
	return s, nil
}

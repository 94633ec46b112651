package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"text/tabwriter"
	"time"

	"github.com/hybridcg/hybridcg/solver"
)

// A report is what solve prints. Scripts rely on its keys.
type report struct {
	Problem     string  `json:"problem"`
	N           int     `json:"n"`
	Backend     string  `json:"backend"`
	Rule        string  `json:"rule"`
	Protocol    string  `json:"protocol,omitempty"`
	Memory      int     `json:"memory"`
	Converged   bool    `json:"converged"`
	Outcome     string  `json:"outcome"`
	F           number  `json:"f"`
	GradNorm    number  `json:"grad_norm"`
	Norm        string  `json:"norm"`
	Iterations  int     `json:"iterations"`
	Evaluations int     `json:"evaluations"`
	Seconds     float64 `json:"seconds"`

	MemoryIterations int `json:"memory_iterations"`
}

// directions says what formed them, in a run that had memory.
func (r report) directions() string {
	if r.MemoryIterations == 0 {
		return "from the rule; the run did not use its memory"
	}
	return fmt.Sprintf("from L-BFGS memory, which the rule at most corrects, in %d of %d iterations", r.MemoryIterations, r.Iterations)
}

func (r report) method() string {
	if r.MemoryIterations > 0 {
		return fmt.Sprintf("%s (memory %d)", r.Rule, r.Memory)
	}
	return r.Rule
}

// A number is null in JSON when it is NaN or infinite.
type number float64

func (v number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(v)) || math.IsInf(float64(v), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(v))
}

func (r report) writeJSON(w io.Writer) error { return json.NewEncoder(w).Encode(r) }

func (r report) writeText(w io.Writer) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(columns, "problem\t%s\nn\t%d\nbackend\t%s\nrule\t%s\n", r.Problem, r.N, r.Backend, r.Rule)
	if r.Protocol != "" {
		fmt.Fprintf(columns, "protocol\t%s\n", r.Protocol)
	}
	fmt.Fprintf(columns, "memory\t%d\n", r.Memory)
	if r.Memory > 0 {
		fmt.Fprintf(columns, "directions\t%s\n", r.directions())
	}
	fmt.Fprintf(columns, "outcome\t%s\n", r.Outcome)
	fmt.Fprintf(columns, "f\t%.12g\ngradient norm\t%.3g (%s-norm)\n", r.F, r.GradNorm, r.Norm)
	fmt.Fprintf(columns, "iterations\t%d\nevaluations\t%d\n", r.Iterations, r.Evaluations)
	fmt.Fprintf(columns, "time\t%v\n", time.Duration(r.Seconds*float64(time.Second)).Round(time.Microsecond))
	return columns.Flush()
}

func normName(norm solver.Norm) string {
	if norm == solver.Norm2 {
		return "2"
	}
	return "inf"
}

// endings name each way to stop short. The advice speaks of flags, where the solver's own speaks of Settings.
var endings = []struct {
	err             error
	outcome, advice string
}{
	{solver.ErrIterationLimit, "iteration-limit", "raise -max-iterations"},
	{solver.ErrEvaluationLimit, "evaluation-limit", "raise -max-evaluations"},
	{solver.ErrNoProgress, "no-progress", "rounding hides any further descent; loosen -tol"},
	{solver.ErrUnbounded, "unbounded", "f falls without limit"},
	{solver.ErrNonFiniteStart, "non-finite-start", "f or its gradient is not finite at the start; try a smaller -n"},
	{solver.ErrSuspectGradient, "suspect-gradient", "the values of f contradict its gradient"},
	{context.DeadlineExceeded, "timeout", "the result is the best point so far; raise -timeout"},
	{context.Canceled, "interrupted", "the result is the best point so far"},
}

func outcome(err error) string {
	if err == nil {
		return "converged"
	}
	for _, e := range endings {
		if errors.Is(err, e.err) {
			return e.outcome
		}
	}
	return "failed"
}

func explain(err error) error {
	if errors.Is(err, solver.ErrStopped) {
		return nil // the output failed, which sets the status
	}
	for _, e := range endings {
		if errors.Is(err, e.err) {
			return fmt.Errorf("not converged (%s): %s", e.outcome, e.advice)
		}
	}
	return err
}

package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"sync/atomic"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/internal/gear/box"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// An Experiment is every method on every case.
type Experiment struct {
	// Cases must differ in name, size or start.
	Cases []problems.Case
	// Methods must differ in name.
	Methods []Method
	// Protocol is handed to every method. Its Norm and GradTol say what counts as
	// solved. Here a MaxIterations of 0 means 10,000. Lower and Upper must be nil: a
	// method finds each case's own there.
	Protocol solver.Settings

	// CSV, if set, receives a header and then a row as each run ends. The columns are
	// problem, n, start, method, solved, iterations, evaluations, seconds, f and grad_norm.
	CSV io.Writer
	// Progress, if set, is called as each run ends.
	Progress func(Run)
}

// A Run is the outcome of one method on one case.
type Run struct {
	Problem string
	N       int
	Start   string
	Method  string

	Solved      bool // F is finite, and GradNorm is within the protocol's GradTol
	Iterations  int  // as the method reports them
	Evaluations int  // calls of the objective
	Seconds     float64
	F, GradNorm float64 // recomputed at the returned point; under bounds, from the projected gradient
}

// Results hold runs. Profiles and the summary use the cases that every method has run.
type Results []Run

// Run makes the runs one at a time, case by case. The methods take turns to go
// first, because a case's first run is measurably the slowest. If ctx ends or an
// error stops it, the Results hold the runs that were finished.
func (e Experiment) Run(ctx context.Context) (Results, error) {
	if err := e.validate(); err != nil {
		return nil, err
	}
	protocol := e.Protocol
	protocol.GradTol = cmp.Or(protocol.GradTol, defaults.GradTol)
	protocol.MaxIterations = cmp.Or(protocol.MaxIterations, defaults.ExperimentIterations)
	if err := writeRow(e.CSV, csvHeader); err != nil {
		return nil, err
	}

	var results Results
	for i, c := range e.Cases {
		for j := range e.Methods {
			run, err := attempt(ctx, c, e.Methods[(i+j)%len(e.Methods)], protocol)
			if err != nil {
				return results, err
			}
			results = append(results, run)
			if err := writeRow(e.CSV, run.csvRow()); err != nil {
				return results, err
			}
			if e.Progress != nil {
				e.Progress(run)
			}
		}
	}
	return results, nil
}

func attempt(ctx context.Context, c problems.Case, m Method, protocol solver.Settings) (Run, error) {
	x := c.X0() // outside the timing: it may build the problem's data
	if len(x) != c.N {
		return Run{}, invalid("case %s has N = %d, but its X0 returns %d values", c.Name, c.N, len(x))
	}
	grad := make([]float64, c.N)
	c.Eval(grad, x) // likewise, and it warms the caches

	var evaluations atomic.Int64 // another solver may evaluate in parallel
	counted := func(grad, x []float64) float64 {
		evaluations.Add(1)
		return c.Eval(grad, x)
	}
	protocol.Lower, protocol.Upper = c.Lower, c.Upper
	begun := time.Now()
	iterations, err := m.Minimize(ctx, counted, x, protocol)
	elapsed := time.Since(begun)
	switch {
	case ctx.Err() != nil:
		return Run{}, context.Cause(ctx)
	case expired(ctx):
		return Run{}, context.DeadlineExceeded
	case errors.Is(err, solver.ErrInvalid):
		return Run{}, fmt.Errorf("bench: %s on %s: %w", m.Name, c.Name, err)
	}

	f := c.Eval(grad, x)
	box.Project(c, grad, x)
	gradNorm := norm(grad, protocol.Norm)
	return Run{
		Problem: c.Name, N: c.N, Start: c.Start, Method: m.Name,
		Solved:     gradNorm <= protocol.GradTol && !math.IsNaN(f) && !math.IsInf(f, 0),
		Iterations: iterations, Evaluations: int(evaluations.Load()), Seconds: elapsed.Seconds(),
		F: f, GradNorm: gradNorm,
	}, nil
}

// expired reads the clock, as the solver does: a run that a deadline cut short
// must not count as a failure because the context's timer is late.
func expired(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ok && time.Until(deadline) <= 0
}

// norm does not use the kernels, so that the verdict is independent of the solver.
func norm(grad []float64, which solver.Norm) float64 {
	if which == solver.Norm2 {
		return floats.Norm(grad, 2)
	}
	return floats.Norm(grad, math.Inf(1))
}

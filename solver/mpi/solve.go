//go:build mpi

package mpi

import (
	"context"
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/solver"
)

// Minimize is [solver.Minimize] across the ranks, which must all call it: x is this
// rank's slice, and f returns its share. It is [Comm.New] followed by the Solver's Minimize.
func (c *Comm) Minimize(ctx context.Context, f solver.Func, x []float64, s solver.Settings) (solver.Result, error) {
	joined, err := c.New(len(x), s)
	if err != nil {
		return solver.Result{F: math.NaN(), GradNorm: math.NaN(), ScaledGradNorm: math.NaN()}, err
	}
	c.inMinimize = true
	result, err := joined.Minimize(ctx, f, x)
	c.inMinimize = false
	return result, err
}

// New is [solver.New] for this rank's n variables, with [Comm.Combine] as s.Combine.
// Every rank must call it, and later make the same calls of the Solver.
//
// It fails on all ranks if it fails on one, or if their Settings differ in anything but
// Workers, Callback and the bounds. Of Rule and Preconditioner it can compare only whether they
// are set. Lower and Upper bound this rank's own variables, and either may be nil on any rank.
func (c *Comm) New(n int, s solver.Settings) (*solver.Solver, error) {
	if err := c.usable(); err != nil {
		return nil, err
	}
	s.Combine = c.Combine
	c.matchBounds(&s, n)
	joined, err := solver.New(n, s)
	if err := c.agree(&s, err); err != nil {
		return nil, err
	}
	return joined, nil
}

// matchBounds gives this rank infinite bounds if it has none and another has some,
// because a bounded solver makes other collectives. It leaves a bad n for solver.New to refuse.
func (c *Comm) matchBounds(s *solver.Settings, n int) {
	own := s.Lower != nil || s.Upper != nil
	anyRank := []float64{flag(own)}
	if c.Combine(nil, anyRank); anyRank[0] > 0 && !own && n >= 0 && memlimit.Fits(8*float64(n)) {
		s.Lower = slices.Repeat([]float64{math.Inf(-1)}, n) // never nil
	}
}

// agree shares this rank's error and settings in one collective. A setting is the same
// everywhere if its maximum equals its minimum, which is minus the maximum of its negation.
func (c *Comm) agree(s *solver.Settings, err error) error {
	fields := sharedFields(s)
	var maxima []float64
	for _, f := range fields {
		maxima = append(maxima, f.value, -f.value)
	}
	maxima = append(maxima, flag(err != nil)*float64(1+c.rank))
	c.Combine(nil, maxima)

	if err != nil {
		return err
	}
	if failed := int(maxima[2*len(fields)]) - 1; failed >= 0 {
		return invalid("rank %d could not make its Solver: see its error", failed)
	}
	for i, f := range fields {
		if maxima[2*i] != -maxima[2*i+1] {
			return invalid("Settings.%s must be the same on every rank", f.name)
		}
	}
	return nil
}

type field struct {
	name  string
	value float64
}

// sharedFields lists the settings that steer the solver's branches.
func sharedFields(s *solver.Settings) []field {
	return []field{
		{"Rule", flag(s.Rule != nil)},
		{"GradTol", s.GradTol},
		{"RelGradTol", s.RelGradTol},
		{"ScaledGradTol", s.ScaledGradTol},
		{"Norm", float64(s.Norm)},
		{"FuncTol", s.FuncTol},
		{"StepTol", s.StepTol},
		{"MaxIterations", float64(s.MaxIterations)},
		{"MaxEvaluations", float64(s.MaxEvaluations)},
		{"MaxStep", s.MaxStep},
		{"Memory", float64(s.Memory)},
		{"Scaling", float64(s.Scaling)},
		{"Preconditioner", flag(s.Preconditioner != nil)},
		{"NoModelSteps", flag(s.NoModelSteps)},
		{"WarmStart", flag(s.WarmStart)},
		{"Armijo", s.Armijo},
		{"Sigma", s.Sigma},
		{"ExactSearch", flag(s.ExactSearch)},
		{"AlwaysInterpolate", flag(s.AlwaysInterpolate)},
		{"Restart", s.Restart},
		{"FirstTrial", float64(s.FirstTrial)},
		{"NextTrial", float64(s.NextTrial)},
	}
}

func flag(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

package solver

import (
	"cmp"
	"math"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
)

// Settings configure a solver. The zero value is the best default, and a zero
// field leaves its choice to the solver.
type Settings struct {
	// Rule chooses β. Nil means hSSH1.
	Rule beta.Rule

	// GradTol, if set, ends the run as soon as ‖g‖ ≤ GradTol. Set it only if you know
	// what slope is negligible in your units.
	//
	// Left at 0, it lets the solver decide, in any units. A run then succeeds only where the
	// measured curvature shows that next to nothing is left to gain. It reports GradTolMet
	// if ‖g‖ ≤ 1e-6 there, and PrecisionMet if rounding keeps ‖g‖ above that.
	GradTol float64
	// RelGradTol, if set, ends the run when ‖g‖ ≤ RelGradTol·‖g at the start‖.
	RelGradTol float64
	// Norm is the norm of those two tests and of Result.GradNorm: ‖g‖∞ by default.
	Norm Norm
	// ScaledGradTol, if set, ends the run when max |gᵢxᵢ| ÷ max(|f|, f at the start − f) is at
	// most this, and the measured curvature bears that out. The zero Settings do as well without it.
	ScaledGradTol float64
	// FuncTol, if set, ends the run when an iteration changes f by at most FuncTol·|f|.
	FuncTol float64
	// StepTol, if set, ends the run when an iteration moves x by at most StepTol, in the 2-norm.
	// Like FuncTol, it can fire far from a minimum if the variables are badly scaled.
	StepTol float64

	// MaxIterations limits the iterations. 0 means 100,000.
	MaxIterations int
	// MaxEvaluations, if set, limits the calls of the objective.
	MaxEvaluations int
	// MaxStep, if set, limits the distance of every trial from the current iterate, in the 2-norm.
	MaxStep float64

	// Lower and Upper bound the variables. Each is nil, or has one element for each
	// variable, which may be infinite. The objective is called only within them, and a
	// start outside is moved onto them. Tolerances and Result then take the projected
	// gradient x − P(x − g) for g. A Solver reads the two slices anew at the start of each
	// run, so a caller may change their elements between runs.
	Lower, Upper []float64

	// Memory is the number of past steps whose L-BFGS matrix preconditions the
	// iteration. Negative means none. 0 means none if Rule is set, and else automatic:
	// as many as suit n, and on a large problem only once the run looks long. Up to four
	// variables, the automatic choice is a matrix that holds all past steps.
	Memory int
	// Scaling says whether the solver learns the scale of each variable as it goes.
	Scaling Scaling
	// Preconditioner, if set, approximates the inverse Hessian. Memory refines it,
	// and a learnt scale takes its place for as long as that predicts the steps better.
	Preconditioner Preconditioner
	// NoModelSteps makes every iterate a real evaluation. Otherwise, where f is
	// quadratic along a line, the solver infers the gradient at the line's minimum.
	NoModelSteps bool
	// WarmStart makes each run of a Solver begin with the step length, the past steps
	// and the scale that the last run ended with. It suits a slowly changing problem.
	WarmStart bool

	// Callback, if set, runs after each iteration. Returning false ends the run
	// with ErrStopped, unless that iteration converged.
	Callback func(Progress) bool

	// Workers is the most goroutines that share a pass over long vectors. 0 or 1
	// starts none. The objective always runs on the caller's goroutine.
	Workers int
	// Combine, if set, makes this solver one of several that each hold a slice of
	// x, which may be empty, and a share of f. It must replace each element of
	// sums by its sum over all the solvers and each of maxima by its maximum, with
	// the same bits for all. They must have the same Settings, but for their own
	// slices of Lower and Upper, which are nil for all or for none. See package mpi.
	Combine func(sums, maxima []float64)

	// The remaining fields serve experiments with CG methods; see [Protocol].

	// Armijo is the constant of the sufficient decrease test. 0 means 1e-4, or
	// half of Sigma if that is less.
	Armijo float64
	// Sigma is the strong Wolfe curvature constant, between Armijo and 1. 0 means
	// 0.25, or 0.8 with memory.
	Sigma float64
	// ExactSearch finds the minimum along each line, in place of Sigma and Armijo.
	ExactSearch bool
	// AlwaysInterpolate refines the first trial of a search even if it would pass.
	AlwaysInterpolate bool
	// Restart is ν in Powell's test, which sets β = 0 when |g⁺ᵀg| ≥ ν‖g⁺‖².
	// 0 means 0.2, and negative turns the test off.
	Restart float64
	// FirstTrial chooses the first step length of a run.
	FirstTrial FirstTrial
	// NextTrial chooses the first step length of each later search.
	NextTrial NextTrial
}

// A Scaling says whether the solver learns a diagonal preconditioner. That takes two
// vectors, and is put to use only where the variables prove unlike.
type Scaling int

// The choices of Scaling.
const (
	ScalingAuto Scaling = iota // on, unless Rule is set or Memory is negative
	ScalingOn                  // with any Rule, and with or without Memory
	ScalingOff
)

// A Norm measures the gradient.
type Norm int

// The norms.
const (
	NormInf Norm = iota // the largest |gᵢ|
	Norm2               // the Euclidean length
)

// A FirstTrial is a formula for the first α of a run.
type FirstTrial int

// The formulas for the first α.
const (
	FirstAuto               FirstTrial = iota // the solver's choice
	FirstOne                                  // 1
	FirstInverseNorm                          // 1/‖g‖
	FirstInverseNormSquared                   // 1/‖g‖²
)

// A NextTrial is a formula for the first α of a later search.
type NextTrial int

// The formulas for a later α, from the last accepted one.
const (
	NextAuto       NextTrial = iota // the solver's choice
	NextSameLength                  // α‖d‖/‖d⁺‖
	NextSameFall                    // α·dᵀg/d⁺ᵀg⁺, which promises the same fall of f
)

// validate reports the first field that is wrong.
func (s *Settings) validate() (err error) {
	const count, amount, fraction = "must not be negative", "must be finite and not negative", "must be at least 0 and less than 1"
	isAmount := func(v float64) bool { return v >= 0 && scalar.Finite(v) }
	check := func(name string, value float64, valid bool, rule string) {
		if !valid && err == nil {
			err = invalidSetting(name, value, rule)
		}
	}
	check("GradTol", s.GradTol, isAmount(s.GradTol), amount)
	check("RelGradTol", s.RelGradTol, isAmount(s.RelGradTol), amount)
	check("ScaledGradTol", s.ScaledGradTol, isAmount(s.ScaledGradTol), amount)
	check("FuncTol", s.FuncTol, isAmount(s.FuncTol), amount)
	check("StepTol", s.StepTol, isAmount(s.StepTol), amount)
	check("MaxStep", s.MaxStep, s.MaxStep >= 0, "must be a number and not negative")
	check("MaxIterations", float64(s.MaxIterations), s.MaxIterations >= 0, count)
	check("MaxEvaluations", float64(s.MaxEvaluations), s.MaxEvaluations >= 0, count)
	check("Scaling", float64(s.Scaling), s.Scaling >= 0 && s.Scaling <= ScalingOff, "must be one of its constants")
	check("Workers", float64(s.Workers), s.Workers >= 0, count)
	check("Sigma", s.Sigma, s.Sigma >= 0 && s.Sigma < 1, fraction)
	check("Sigma", s.Sigma, s.Sigma == 0 || !s.ExactSearch, "must be 0 with ExactSearch")
	check("Armijo", s.Armijo, s.Armijo >= 0 && s.Armijo < 0.5, "must be at least 0 and less than 0.5")
	check("Armijo", s.Armijo, s.Sigma == 0 || s.Armijo < s.Sigma, "must be less than Sigma")
	check("Restart", s.Restart, !math.IsNaN(s.Restart), "must be a number")
	check("Norm", float64(s.Norm), s.Norm == NormInf || s.Norm == Norm2, "must be NormInf or Norm2")
	check("FirstTrial", float64(s.FirstTrial), s.FirstTrial >= 0 && s.FirstTrial <= FirstInverseNormSquared, "must be one of the First constants")
	check("NextTrial", float64(s.NextTrial), s.NextTrial >= 0 && s.NextTrial <= NextSameFall, "must be one of the Next constants")
	return err
}

func invalidSetting(name string, value float64, rule string) error {
	return invalid("Settings.%s is %g, and %s", name, value, rule)
}

var defaultRule, _ = beta.ByName(defaults.Rule)

// resolve replaces each zero by what it means, but for those that the parts read for themselves.
func (s *Settings) resolve() {
	if s.Rule == nil {
		s.Rule = defaultRule
	}
	s.MaxIterations = cmp.Or(s.MaxIterations, defaults.MaxIterations)
	s.MaxEvaluations = cmp.Or(s.MaxEvaluations, math.MaxInt)
	s.MaxStep = cmp.Or(s.MaxStep, math.Inf(1))
	s.Restart = cmp.Or(s.Restart, 0.2)
}

// conditions are those of the line search. Memory makes up for a looser one.
func (s *Settings) conditions(memory bool) linesearch.Conditions {
	c := linesearch.Conditions{Armijo: s.Armijo, Sigma: s.Sigma, AlwaysInterpolate: s.AlwaysInterpolate}
	switch {
	case s.ExactSearch:
		c.Sigma, c.Armijo = linesearch.ExactSigma, 0
	case s.Sigma == 0 && memory:
		c.Sigma = max(0.8, 2*s.Armijo)
	case s.Sigma == 0:
		c.Sigma = max(0.25, 2*s.Armijo)
	}
	c.Armijo, c.KinkedSigma = cmp.Or(c.Armijo, min(1e-4, c.Sigma/2)), max(c.Sigma, 0.25)
	return c
}

func (s *Settings) tolerances() termination.Tolerances {
	gonums := s.GradTol == defaults.GonumGradTol
	return termination.Tolerances{
		Grad: cmp.Or(s.GradTol, defaults.GradTol), DefaultGrad: s.GradTol == 0 || gonums, Thorough: gonums,
		RelGrad: s.RelGradTol, ScaledGrad: s.ScaledGradTol, Func: s.FuncTol, Step: s.StepTol,
	}
}

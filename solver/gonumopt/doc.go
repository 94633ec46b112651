// Package gonumopt offers the solver to users of gonum's optimize package.
//
// [Method] takes the place of optimize.CG:
//
//	result, err := optimize.Minimize(problem, x0, settings, &gonumopt.Method{})
//
// [Minimize] takes the place of optimize.Minimize as well. It gives the same
// result without the goroutines and channels of gonum's driver:
//
//	result, err := gonumopt.Minimize(problem, x0, settings, nil)
//
// # Major iterations
//
// A major iteration only ever reports a point that was evaluated, and that is no higher
// than any before it, beyond rounding. The start is the first, as in gonum. After a model
// step, whose iterate is inferred, it reports the best point evaluated so far. An iteration
// with nothing new to report passes in silence, up to ten in a row, so that a Converger
// does not mistake it for a stall. Settings.Callback sees every iterate.
//
// A run that ends at a major iteration returns that point. One that ends between
// two, at an evaluation limit or in failure, returns the best point seen, which
// may count as one more major iteration. That excludes an evaluation that Problem.Status
// has called a failure. The driver of optimize.Minimize does not pass that on, so there the
// last evaluation is left out if the slopes contradict its value. [Minimize] knows.
//
// # Bounds
//
// With Lower or Upper in [Method.Settings], the problem is evaluated only within them.
// Major iterations and the Result then hold the projected gradient x − P(x − g), where P
// clips to the bounds, so that the driver's GradientThreshold works.
//
// # Endings
//
// The limits and tests of optimize.Settings give their usual statuses. The
// solver's own endings become:
//
//	GradTol, RelGradTol        GradientThreshold
//	ScaledGradTol              GradientThreshold
//	solver.PrecisionMet        MethodConverge
//	FuncTol                    FunctionConvergence
//	StepTol                    StepConvergence
//	MaxIterations              IterationLimit
//	MaxEvaluations             FunctionEvaluationLimit
//	f = −Inf                   FunctionNegativeInfinity
//	a non-finite start         Failure, optimize.ErrFunc or optimize.ErrGrad
//	solver.ErrNoProgress       Failure, optimize.ErrNoProgress
//	solver.ErrSuspectGradient  Failure, wrapping it and optimize.ErrLinesearcherFailure
//	solver.ErrUnbounded        Failure, wrapping it and optimize.ErrLinesearcherBound
//	any other error            Failure, that error
//
// The default threshold, gonum's 1e-12, counts as one that the user did not choose, so a success
// rests on the measured curvature. MethodConverge says that no step can lower f by more than its
// rounding, though the gradient is above the threshold. The tests of optimize.Settings measure nothing.
//
// With [Method.BareErrors], nothing is wrapped around gonum's errors.
//
// Problem.Grad receives zeros, and may skip a variable that f does not use. If at the start
// it writes nothing, or skips a variable that changes f, the error wraps optimize.ErrGrad
// and solver.ErrSuspectGradient.
package gonumopt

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
// A major iteration only ever reports a point that was evaluated. The start is the
// first, as in gonum. After a model step, whose iterate is inferred, it reports the
// best point evaluated so far. If that has been reported before, the iteration
// passes in silence, up to ten in a row, so that a Converger does not mistake it for
// a stall. Set NoModelSteps in [Method.Settings] to see every iterate.
//
// A run that ends at a major iteration returns that point. One that ends between
// two, at an evaluation limit or in failure, returns the best point seen, which
// may count as one more major iteration.
//
// # Endings
//
// The limits and tests of optimize.Settings give their usual statuses. The
// solver's own endings become:
//
//	GradTol, RelGradTol        GradientThreshold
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
// Problem.Grad must set every element. One that it skips at the start gives an
// error that wraps optimize.ErrGrad and solver.ErrSuspectGradient.
package gonumopt

// Package fit fits models to data by least squares, with bounds, robust losses and standard errors.
//
// [Curve] takes a plain Go model and needs no derivatives. [Residuals] takes any residuals, and
// [LeastSquares] takes them with a Jacobian, such as a formula's from package expr. [New] makes a
// [Fitter] that runs many fits of one size and allocates nothing. [Covariance] gives standard errors
// for a likelihood that package solver has minimised.
//
// A step costs about 2·rows·n² operations for n parameters, and the Jacobian is held twice.
// Beyond about 100 parameters, or fewer if the Jacobian is sparse, package solver is the better tool.
//
// # Promises
//
// The error is nil only at a local minimum, found as exactly as rounding allows. Every other ending
// is [ErrUndetermined], one of package solver's sentinels, for [errors.Is], or the cause of the context's
// end. A wrong Jacobian gives solver.ErrSuspectGradient, unless the residuals reach 0 in spite of it.
//
// However a run ends, x holds a finite point that was really evaluated, and [Result] describes it. It is no
// worse than the start beyond rounding. If the start itself cannot be evaluated, x is untouched.
//
// The model runs on the caller's goroutine and is never handed an x that is non-finite or outside the bounds.
// It may return NaN or ±Inf outside its domain. If it panics, the panic reaches the caller, x holds the best
// point that a step has reached, and the Fitter can be used again.
package fit

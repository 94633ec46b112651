// Package solver minimises a smooth function by nonlinear conjugate gradients, with or without bounds.
//
// [Minimize] solves one problem. [New] makes a [Solver] that solves many of one
// size and allocates nothing, at once or an iteration at a time.
//
// # Promises
//
// The error is nil only at a real evaluation that met a tolerance of the caller's, or that
// the measured curvature shows to be a minimum. If a limit cuts that check short and nothing
// speaks against the point, ‖g‖ ≤ 1e-6 will do. Every other ending is one of this package's
// sentinels, for [errors.Is], or the cause of the context's end.
//
// However a run ends, x holds a finite point that was really evaluated, and
// [Result] describes it. It is no worse than the start beyond rounding, nor than any
// other point seen, beyond noise that the run has evidence for. If the start itself
// cannot be evaluated, x is untouched.
//
// The objective runs on the caller's goroutine and is never handed an x that is
// non-finite or outside the bounds. It may return NaN or +Inf outside its domain. If it panics, the panic reaches
// the caller, x holds the best point, and the Solver can be used again.
//
// A run gives the same bits on every backend of package kernels and for any
// number of Workers.
package solver

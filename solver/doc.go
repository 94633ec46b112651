// Package solver minimises a smooth function by nonlinear conjugate gradients.
//
// [Minimize] solves one problem. [New] makes a [Solver] that solves many of one
// size and allocates nothing, at once or an iteration at a time.
//
// # Promises
//
// The error is nil only when a real evaluation met a tolerance. Every other
// ending is one of this package's sentinels, for [errors.Is], or the cause of the
// context's end.
//
// However a run ends, x holds a finite point that was really evaluated and is no
// worse than the start beyond rounding, and [Result] describes that point. After
// an early ending it is the best point seen. If the start itself cannot be
// evaluated, x is untouched.
//
// The objective runs on the caller's goroutine and is never handed a non-finite
// x. It may return NaN or +Inf outside its domain. If it panics, the panic reaches
// the caller, x holds the best point, and the Solver can be used again.
//
// A run gives the same bits on every backend of package kernels and for any
// number of Workers.
package solver

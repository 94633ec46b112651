// Package speed holds the workloads that time hybridcg beside its peers. The
// benchmarks in package bench and the command "hybridcg bench" both run them.
package speed

// A Loop does one piece of work reps times. The repetition is inside, so that no
// contender pays for an indirect call, nor OpenBLAS for cgo.
type Loop func(reps int)

// Sizes are the lengths at which kernels are timed.
var Sizes = []int{2, 13, 100, 1000, 1e4, 1e5, 1e6, 1e7}

// sink keeps results alive.
var sink float64 //nolint:unused // only ever written

//go:build !(cminpack && cgo)

package cminpack

// Available reports whether this build has the library.
const Available = false

func (*Solver) minimize(func(r, jac, x []float64), []float64) Counts { panic(errAbsent) }

func cross(func(r, jac, x []float64), int) { panic(errAbsent) }

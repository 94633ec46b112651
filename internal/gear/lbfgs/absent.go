//go:build !(lbfgs && cgo)

package lbfgs

import "errors"

// Available reports whether this build can load the libraries.
const Available = false

var errAbsent = errors.New("lbfgs: needs cgo and -tags lbfgs")

func load() error { return errAbsent }

func (*Solver) minimize(func(grad, x []float64) float64, []float64, float64, int) Counts {
	panic(errAbsent)
}

func cross(func(grad, x []float64) float64, int) { panic(errAbsent) }

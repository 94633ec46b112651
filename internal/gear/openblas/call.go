package openblas

import (
	"fmt"
	"math"
)

// A call is a routine with its arguments.
type call struct {
	routine     routine
	m, n        int
	alpha, beta float64
	vectors     vectors
}

type (
	routine int
	vectors [5][]float64
	results [7]float64
)

// The routines, in the order of the enum in repeat.c.
const (
	dot routine = iota
	axpy
	scal
	nrm2
	asum
	iamax
	gemvN
	gemvT
	ger
	iteration
)

// length returns the one length of all the vectors. C checks nothing, so it panics on any doubt.
func length(all ...[]float64) int {
	n := len(all[0])
	for _, v := range all {
		if len(v) != n || n == 0 || n > math.MaxInt32 {
			panic(fmt.Sprintf("openblas: lengths %d and %d must be equal, positive and fit 32 bits", n, len(v)))
		}
	}
	return n
}

// shape returns the size of a matrix that has a row for each element of down and
// a column for each of across.
func shape(a, down, across []float64) (m, n int) {
	m, n = length(down), length(across)
	if int64(len(a)) != int64(m)*int64(n) {
		panic(fmt.Sprintf("openblas: %d elements are no %d×%d matrix", len(a), m, n))
	}
	return m, n
}

//go:build cminpack && cgo

package cminpack

// #cgo CFLAGS: -O2
// #cgo pkg-config: cminpack
// #include "drive.h"
import "C"

import (
	"runtime/cgo"
	"unsafe"
)

// Available reports whether this build has the library.
const Available = true

//export residualsInGo
func residualsInGo(function C.uintptr_t, r, jac, x *C.double, rows, n C.int) {
	var columns []float64
	if jac != nil {
		columns = unsafe.Slice((*float64)(jac), rows*n)
	}
	f := cgo.Handle(function).Value().(func(r, jac, x []float64))
	f(unsafe.Slice((*float64)(r), rows), columns, unsafe.Slice((*float64)(x), n))
}

func (s *Solver) minimize(f func(r, jac, x []float64), x []float64) Counts {
	function := cgo.NewHandle(f)
	defer function.Delete()
	run := C.fit_run{function: C.uintptr_t(function), rows: C.int(s.rows), n: C.int(s.n), limit: C.int(s.MaxEvaluations), tolerance: C.double(s.Tolerance)}
	C.drive_lmder(&run, (*C.double)(&x[0]), (*C.double)(&s.work[0]), (*C.int)(&s.pivots[0])) //nolint:gocritic // it objects to the check that cgo writes
	return Counts{int(run.residuals), int(run.jacobians)}
}

func cross(f func(r, jac, x []float64), reps int) {
	function := cgo.NewHandle(f)
	defer function.Delete()
	C.cross_residuals(C.uintptr_t(function), C.long(reps))
}

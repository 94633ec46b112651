//go:build lbfgs && cgo

package lbfgs

// #cgo CFLAGS: -O2
// #cgo LDFLAGS: -llbfgs -ldl -rdynamic
// #include "drive.h"
import "C"

import (
	"errors"
	"runtime/cgo"
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/gear/openblas"
)

// Available reports whether this build can load the libraries.
const Available = true

// load opens L-BFGS-B at run time, so that OpenBLAS can be set up before it.
func load() error {
	if _, err := openblas.Open(); err != nil && openblas.Available {
		return err
	}
	if failure := C.load_lbfgsb(); failure != nil {
		return errors.New("lbfgs: " + C.GoString(failure))
	}
	return nil
}

//export evaluateInGo
func evaluateInGo(objective C.uintptr_t, grad, x *C.double, n C.int) C.double {
	f := cgo.Handle(objective).Value().(func(grad, x []float64) float64)
	return C.double(f(unsafe.Slice((*float64)(grad), n), unsafe.Slice((*float64)(x), n)))
}

func (s *Solver) minimize(f func(grad, x []float64) float64, x []float64, tolerance float64, limit int) Counts {
	objective := cgo.NewHandle(f)
	defer objective.Delete()
	r := C.run{objective: C.uintptr_t(objective), n: C.int(s.n), memory: C.int(s.method.Memory), tolerance: C.double(tolerance), limit: C.int(limit)}
	if s.method.Code == LBFGSB {
		C.drive_lbfgsb(&r, doubles(x), doubles(s.grad), doubles(s.lower), doubles(s.upper), ints(s.kinds), doubles(s.work), ints(s.indices))
	} else {
		C.drive_liblbfgs(&r, doubles(x), s.method.Code == Backtracking)
	}
	return Counts{int(r.iterations), int(r.evaluations)}
}

func cross(f func(grad, x []float64) float64, reps int) {
	objective := cgo.NewHandle(f)
	defer objective.Delete()
	C.cross(C.uintptr_t(objective), C.long(reps))
}

func doubles(v []float64) *C.double { return (*C.double)(&v[0]) }
func ints(v []int32) *C.int         { return (*C.int)(&v[0]) }

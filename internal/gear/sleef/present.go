//go:build sleef && cgo && amd64

package sleef

/*
#cgo CFLAGS: -O2
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <immintrin.h>
#include <stdlib.h>

static void *open_sleef(void) { return dlopen("libsleef.so", RTLD_NOW); }

__attribute__((target("avx2")))
static void repeat4(void *function, long reps, long n, double *dst, const double *x) {
	__m256d (*f)(__m256d) = function;
	while (reps--)
		for (long i = 0; i < n; i += 4)
			_mm256_storeu_pd(dst + i, f(_mm256_loadu_pd(x + i)));
}

__attribute__((target("avx512f")))
static void repeat8(void *function, long reps, long n, double *dst, const double *x) {
	__m512d (*f)(__m512d) = function;
	while (reps--)
		for (long i = 0; i < n; i += 8)
			_mm512_storeu_pd(dst + i, f(_mm512_loadu_pd(x + i)));
}
*/
import "C"

import (
	"errors"
	"fmt"
	"unsafe"
)

// Available reports whether this build can load SLEEF.
const Available = true

// load finds a function at run time, since sleef.h declares only those of the compiler's own target.
func load(symbol string, lanes int) (Function, error) {
	library := C.open_sleef()
	if library == nil {
		return nil, errors.New("sleef: cannot open libsleef.so")
	}
	name := C.CString(symbol)
	defer C.free(unsafe.Pointer(name))
	f := C.dlsym(library, name)
	if f == nil {
		return nil, fmt.Errorf("sleef: has no %s", symbol)
	}
	return func(reps int, dst, x []float64) {
		if lanes == 4 {
			C.repeat4(f, C.long(reps), C.long(len(x)), (*C.double)(&dst[0]), (*C.double)(&x[0]))
		} else {
			C.repeat8(f, C.long(reps), C.long(len(x)), (*C.double)(&dst[0]), (*C.double)(&x[0]))
		}
	}, nil
}

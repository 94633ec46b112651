//go:build openblas && cgo

package openblas

// #cgo CFLAGS: -O2
// #cgo LDFLAGS: -ldl
// #include "repeat.h"
import "C"

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Available reports whether this build can load OpenBLAS.
const Available = true

// bestCores lists the core types that use this CPU's widest vectors.
func bestCores() []string {
	switch x := cpu.X86; {
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512BW && x.HasAVX512VL:
		return []string{"SkylakeX", "Cooperlake", "SapphireRapids"}
	case x.HasAVX2 && x.HasFMA:
		return []string{"Haswell", "Zen"}
	}
	return nil
}

// load opens the library at run time because OpenBLAS reads its variables while
// it is loaded. It then puts the environment back.
func load() (l *Library, err error) {
	defaults, best := map[string]string{"OPENBLAS_NUM_THREADS": "1"}, bestCores()
	if best != nil {
		defaults["OPENBLAS_CORETYPE"] = best[0]
	}
	for name, value := range defaults {
		if _, set := os.LookupEnv(name); set {
			continue
		}
		if err := os.Setenv(name, value); err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, os.Unsetenv(name)) }()
	}

	if failure := C.load_openblas(); failure != nil {
		return nil, errors.New("openblas: " + C.GoString(failure))
	}
	words := strings.Fields(C.GoString(C.loaded_config()))
	l = &Library{Version: strings.Join(words[:min(2, len(words))], " "), Core: C.GoString(C.loaded_core())}
	if best != nil && !slices.Contains(best, l.Core) {
		l.Warning = fmt.Sprintf("this CPU can run core %s, so these times understate OpenBLAS; see OPENBLAS_CORETYPE", best[0])
	}
	return l, nil
}

func (c call) repeat(reps int) (r results) {
	if _, err := Open(); err != nil {
		panic(err)
	}
	v := func(i int) *C.double { return (*C.double)(unsafe.SliceData(c.vectors[i])) }
	C.repeat_routine(C.int(c.routine), C.long(reps), C.int(c.m), C.int(c.n), C.double(c.alpha), C.double(c.beta),
		v(0), v(1), v(2), v(3), v(4), (*C.double)(&r[0]))
	return r
}

func repeatGemm(single bool, reps int, s Shape, a, b, c unsafe.Pointer) {
	if _, err := Open(); err != nil {
		panic(err)
	}
	C.repeat_gemm(C.bool(single), C.long(reps), C.bool(s.TransA), C.bool(s.TransB), C.int(s.M), C.int(s.N), C.int(s.K), a, b, c)
}

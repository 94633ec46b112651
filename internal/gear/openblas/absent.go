//go:build !(openblas && cgo)

package openblas

import (
	"errors"
	"unsafe"
)

// Available reports whether this build can load OpenBLAS.
const Available = false

var errAbsent = errors.New("openblas: needs cgo and -tags openblas")

func load() (*Library, error) { return nil, errAbsent }

func (call) repeat(int) results { panic(errAbsent) }

func repeatGemm(_ bool, _ int, _ Shape, _, _, _ unsafe.Pointer) { panic(errAbsent) }

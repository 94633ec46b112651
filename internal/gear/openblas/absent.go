//go:build !(openblas && cgo)

package openblas

import "errors"

// Available reports whether this build can load OpenBLAS.
const Available = false

var errAbsent = errors.New("openblas: needs cgo and -tags openblas")

func load() (*Library, error) { return nil, errAbsent }

func (call) repeat(int) results { panic(errAbsent) }

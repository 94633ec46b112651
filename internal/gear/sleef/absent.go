//go:build !(sleef && cgo && amd64)

package sleef

import "errors"

// Available reports whether this build can load SLEEF.
const Available = false

func load(string, int) (Function, error) {
	return nil, errors.New("sleef: needs amd64, cgo and -tags sleef")
}

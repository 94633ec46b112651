//go:build !((amd64 || arm64) && gc && !purego && !noasm)

package vec

import "runtime"

func detect() (Backend, string) {
	if len(native()) > 0 {
		return portable(), "this build leaves the assembly out (purego or noasm)"
	}
	return portable(), "there is no assembly for " + runtime.GOARCH
}

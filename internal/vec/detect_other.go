//go:build !(amd64 && gc && !purego && !noasm)

package vec

import "runtime"

func detect() (Backend, string) {
	if runtime.GOARCH == "amd64" {
		return portable(), "this build leaves the assembly out (purego or noasm)"
	}
	return portable(), "there is no assembly for " + runtime.GOARCH
}

//go:build arm64 && gc && !purego && !noasm

package vec

// detect has nothing to ask: Go's own runtime needs NEON.
func detect() (Backend, string) { return NEON, "every arm64 CPU has NEON" }

// Package abi closes the root package's assembly to other modules.
package abi

// Key is the first parameter of every assembly routine. It takes no space, and
// only this module can write a value of it.
type Key struct{ _ struct{} }

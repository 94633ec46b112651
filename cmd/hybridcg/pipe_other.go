//go:build !unix

package main

// surviveClosedPipes has nothing to do where there is no SIGPIPE.
func surviveClosedPipes() {}

func isClosedPipe(error) bool { return false }

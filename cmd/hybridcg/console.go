package main

import "io"

type console struct {
	out *output
	err io.Writer
}

// An output keeps its first failure for the exit status, and drops what follows.
// No writer hears of it, so a command still finishes the files that it was asked for.
type output struct {
	to      io.Writer
	failure error
}

func (o *output) Write(text []byte) (int, error) {
	if o.failure == nil {
		_, o.failure = o.to.Write(text)
	}
	return len(text), nil
}

// Command hybridcg solves test problems with hybrid conjugate gradient methods, and
// reruns the experiments of the papers that proposed them.
//
//	hybridcg solve -n 1e6 rosex
//	hybridcg compare -paper PRP-HRM -out results
//	hybridcg bench
//	hybridcg list
//	hybridcg cpu
//
// "hybridcg help COMMAND" lists a command's flags. The exit status is 0 on success,
// 1 if a solve does not converge, the work is cut short or the output cannot be written,
// and 2 for a wrong command line.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	surviveClosedPipes()
	ctx, restoreSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restoreSignals) // a second Ctrl-C kills
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

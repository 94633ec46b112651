package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
)

// A command is one row of the table of subcommands.
type command struct {
	name     string
	operands string // as the usage line shows them
	summary  string
	examples []string
	define   func(*flag.FlagSet) action // declares the flags that the action reads
}

// An action does a command's work. An error from [misuse] gives exit status 2, any other 1.
type action func(ctx context.Context, operands []string, c console) error

var commands = []command{
	{"solve", "PROBLEM", "minimise one test problem", []string{
		"solve -n 1e6 rosex",
		"solve raw-logistic -n 30",
		"solve woods -protocol PRP-HRM -trace -plot woods.svg",
	}, defineSolve},
	{"compare", "", "run methods over a suite, and draw their performance profiles", []string{
		"compare -paper PRP-HRM -out results",
		"compare -paper hSH -rules hSH,hLSHZ,PRP+ -max-n 5000 -out results",
		"compare -rules default,default/memory=off -gonum -suite fits,large -out results",
		"compare -rules hSH,hSH/scale=on,hZACD/scale=on -suite raw,bounded -max-n 100",
	}, defineCompare},
	{"bench", "", "time the kernels and the solver beside their peers on this CPU", []string{
		"bench -plot speed.svg",
	}, defineBench},
	{"list", "[rules|protocols|problems|suites]", "list the names that the other commands take", nil, defineList},
	{"cpu", "", "show the backend of the vector kernels, and why it was chosen", nil, defineCPU},
}

const (
	exitSuccess = iota
	exitFailure
	exitMisuse
)

// A usageError is a mistake on the command line.
type usageError struct{ error }

func misuse(err error) error { return usageError{err} }

// run returns the exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := console{&output{to: stdout}, stderr}
	status := dispatch(ctx, args, c)
	if c.out.failure == nil {
		return status
	}
	if !isClosedPipe(c.out.failure) { // its reader left on purpose
		fmt.Fprintf(c.err, "hybridcg: standard output: %v\n", c.out.failure)
	}
	return max(status, exitFailure)
}

func dispatch(ctx context.Context, args []string, c console) int {
	if len(args) == 0 {
		printOverview(c.err)
		return exitMisuse
	}
	if asksForHelp(args[0]) {
		if len(args) == 1 || asksForHelp(args[1]) {
			printOverview(c.out)
			return exitSuccess
		}
		args = []string{args[1], "-h"}
	}
	var names []string
	for _, cmd := range commands {
		if strings.EqualFold(cmd.name, args[0]) {
			return cmd.run(ctx, args[1:], c)
		}
		names = append(names, cmd.name)
	}
	fmt.Fprintf(c.err, "hybridcg: unknown command %q; valid names: %s, help\n", args[0], strings.Join(names, ", "))
	return exitMisuse
}

func (cmd command) run(ctx context.Context, args []string, c console) int {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := cmd.define(flags)
	operands, err := parseInterleaved(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		cmd.printHelp(c.out, flags)
		return exitSuccess
	case err != nil:
		err = misuse(err)
	case cmd.operands == "" && len(operands) > 0:
		err = misuse(fmt.Errorf("unexpected argument %q", operands[0]))
	default:
		err = act(ctx, operands, c)
	}
	if err == nil {
		return exitSuccess
	}
	fmt.Fprintf(c.err, "hybridcg %s: %v\n", cmd.name, err)
	if errors.As(err, new(usageError)) {
		fmt.Fprintf(c.err, "Run \"hybridcg help %s\" for usage.\n", cmd.name)
		return exitMisuse
	}
	return exitFailure
}

package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hybridcg/hybridcg/internal/alias"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// parseInterleaved takes flags both before and after the operands, and returns the operands.
func parseInterleaved(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for {
		if err := flags.Parse(args); err != nil || flags.NArg() == 0 {
			return operands, err
		}
		operands, args = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
}

// countFlag declares a flag for a whole number from 1 to most. Unless it is given, *count stays 0.
func countFlag(flags *flag.FlagSet, count *int, name string, most int, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		*count, err = parseCount(text, 1, most)
		return err
	})
}

// parseCount takes 1000000, 1_000_000 and 1e6 alike.
func parseCount(text string, least, most int) (int, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || v != math.Trunc(v) || v < float64(least) || v > float64(most) {
		return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
	}
	return int(v), nil
}

// maxMemory is far beyond any useful number of past steps.
const maxMemory = 1000

// parseMemory returns a value for Settings.Memory.
func parseMemory(text string) (int, error) {
	switch strings.ToLower(text) {
	case "auto":
		return 0, nil
	case "off":
		return -1, nil
	}
	memory, err := parseCount(text, -1, maxMemory)
	if err != nil {
		return 0, fmt.Errorf("want auto (or 0), off (or -1) or a number of steps up to %d", maxMemory)
	}
	return memory, nil
}

var scalingNames = []string{solver.ScalingAuto: "auto", solver.ScalingOn: "on", solver.ScalingOff: "off"}

func parseScaling(text string) (solver.Scaling, error) {
	if i := slices.Index(scalingNames, strings.ToLower(text)); i >= 0 {
		return solver.Scaling(i), nil
	}
	return 0, errors.New("want auto, on or off")
}

// learning is what the solver is asked to learn from its steps. The zero value asks nothing.
type learning struct {
	memory  int
	scaling solver.Scaling
}

func (l learning) override(settings *solver.Settings) {
	settings.Memory, settings.Scaling = cmp.Or(l.memory, settings.Memory), cmp.Or(l.scaling, settings.Scaling)
}

// stopFlags are the tolerance and the limits. Each is 0 unless given.
type stopFlags struct {
	tol                     float64
	iterations, evaluations int
}

func (s *stopFlags) define(flags *flag.FlagSet, defaultTol float64, defaultIterations int) {
	flags.Func("tol", fmt.Sprintf("`tolerance` on the gradient's norm (default %g)", defaultTol), func(text string) (err error) {
		if s.tol, err = strconv.ParseFloat(text, 64); err != nil || !(s.tol > 0) || math.IsInf(s.tol, 1) {
			return errors.New("want a positive number")
		}
		return nil
	})
	countFlag(flags, &s.iterations, "max-iterations", math.MaxInt32,
		fmt.Sprintf("stop a run after `N` iterations (default: the paper's limit, or %d)", defaultIterations))
	countFlag(flags, &s.evaluations, "max-evaluations", math.MaxInt32, "stop a run after `N` evaluations (default: no limit)")
}

func (s stopFlags) override(settings *solver.Settings) {
	settings.GradTol = cmp.Or(s.tol, settings.GradTol)
	settings.MaxIterations = cmp.Or(s.iterations, settings.MaxIterations)
	settings.MaxEvaluations = cmp.Or(s.evaluations, settings.MaxEvaluations)
}

// ruleName returns a rule's name as the papers spell it.
func ruleName(typed string) string {
	typed = alias.Rule(typed)
	for _, name := range beta.Names() {
		if strings.EqualFold(name, typed) {
			return name
		}
	}
	return typed
}

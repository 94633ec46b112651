package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hybridcg/hybridcg/bench"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

const (
	defaultSuite  = "peers"
	defaultMethod = "default" // the zero Settings
	memoryMark    = "/memory="
)

// experiment builds what the flags of compare describe, and finds every mistake in them.
func (o *compareFlags) experiment() (e bench.Experiment, err error) {
	if o.paper != "" {
		if e, err = bench.Paper(o.paper); err != nil {
			return e, err
		}
	}
	if o.rules != "" || o.paper == "" {
		if e.Methods, err = parseMethods(cmp.Or(o.rules, defaultMethod)); err != nil {
			return e, err
		}
	}
	if o.suites != "" || o.paper == "" {
		if e.Cases, err = parseSuites(cmp.Or(o.suites, defaultSuite)); err != nil {
			return e, err
		}
	}
	if o.gonum {
		e.Methods = append(e.Methods, bench.GonumCG(), bench.GonumLBFGS())
	}
	if o.maxN > 0 {
		if least := slices.MinFunc(e.Cases, bySize).N; o.maxN < least {
			return e, fmt.Errorf("-max-n %d leaves no case: the smallest has n = %d", o.maxN, least)
		}
		e.Cases = slices.DeleteFunc(e.Cases, func(c problems.Case) bool { return c.N > o.maxN })
	}
	o.stop.override(&e.Protocol)
	return e, nil
}

// parseSuites joins suites, and takes a case that several hold only once.
func parseSuites(list string) (cases []problems.Case, err error) {
	for name := range strings.SplitSeq(list, ",") {
		suite, err := problems.Suite(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		for _, c := range suite {
			if !slices.ContainsFunc(cases, func(d problems.Case) bool { return c.Name == d.Name && c.N == d.N && c.Start == d.Start }) {
				cases = append(cases, c)
			}
		}
	}
	return cases, nil
}

func parseMethods(list string) (methods []bench.Method, err error) {
	for text := range strings.SplitSeq(list, ",") {
		method, err := parseMethod(strings.TrimSpace(text))
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(methods, func(m bench.Method) bool { return m.Name == method.Name }) {
			return nil, fmt.Errorf("-rules names %s twice", method.Name)
		}
		methods = append(methods, method)
	}
	return methods, nil
}

// parseMethod reads NAME or NAME/memory=STEPS.
func parseMethod(text string) (bench.Method, error) {
	name, memoryText, hasMemory := strings.Cut(strings.ToLower(text), memoryMark)
	memory := 0
	if hasMemory {
		var err error
		if memory, err = parseMemory(memoryText); err != nil {
			return bench.Method{}, fmt.Errorf("the memory in %q: %w", text, err)
		}
	}
	if name == defaultMethod {
		return bench.WithSettings(defaultMethod+memorySuffix(memory), solver.Settings{Memory: memory}), nil
	}
	rule, err := beta.ByName(name)
	if err != nil {
		return bench.Method{}, fmt.Errorf("%w; -rules also takes %s, and NAME%sSTEPS", err, defaultMethod, memoryMark)
	}
	plain := bench.WithRule(ruleName(name), rule)
	return bench.Method{
		Name: plain.Name + memorySuffix(memory),
		Minimize: func(ctx context.Context, f solver.Func, x []float64, protocol solver.Settings) (int, error) {
			protocol.Memory = cmp.Or(memory, protocol.Memory)
			return plain.Minimize(ctx, f, x, protocol)
		},
	}, nil
}

func memorySuffix(memory int) string {
	switch {
	case memory < 0:
		return memoryMark + "off"
	case memory > 0:
		return memoryMark + strconv.Itoa(memory)
	}
	return ""
}

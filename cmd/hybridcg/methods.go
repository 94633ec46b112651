package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hybridcg/hybridcg/bench"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

const (
	defaultMethod = "default" // the zero Settings
	methodOptions = "/memory=off, /memory=STEPS, /scale=on or /scale=off"
)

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

// parseMethod reads a name and its options, such as HZ/memory=5/scale=on.
func parseMethod(text string) (bench.Method, error) {
	parts := strings.Split(strings.ToLower(text), "/")
	name := parts[0]
	var l learning
	for _, option := range parts[1:] {
		if err := l.set(option); err != nil {
			return bench.Method{}, fmt.Errorf("/%s in %q: %w", option, text, err)
		}
	}
	if name == defaultMethod {
		return bench.WithSettings(defaultMethod+l.suffix(), solver.Settings{Memory: l.memory, Scaling: l.scaling}), nil
	}
	rule, err := beta.ByName(name)
	if err != nil {
		return bench.Method{}, fmt.Errorf("%w; -rules also takes %s", err, defaultMethod)
	}
	plain := bench.WithRule(ruleName(name), rule)
	return bench.Method{
		Name: plain.Name + l.suffix(),
		Minimize: func(ctx context.Context, f solver.Func, x []float64, protocol solver.Settings) (int, error) {
			l.override(&protocol)
			return plain.Minimize(ctx, f, x, protocol)
		},
	}, nil
}

func (l *learning) set(option string) (err error) {
	switch key, value, _ := strings.Cut(option, "="); key {
	case "memory":
		l.memory, err = parseMemory(value)
	case "scale":
		l.scaling, err = parseScaling(value)
	default:
		err = errors.New("want " + methodOptions)
	}
	return err
}

// suffix spells the options in one way, whatever was typed.
func (l learning) suffix() (text string) {
	switch {
	case l.memory < 0:
		text = "/memory=off"
	case l.memory > 0:
		text = "/memory=" + strconv.Itoa(l.memory)
	}
	if l.scaling != solver.ScalingAuto {
		text += "/scale=" + scalingNames[l.scaling]
	}
	return text
}

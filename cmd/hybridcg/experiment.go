package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hybridcg/hybridcg/bench"
	"github.com/hybridcg/hybridcg/problems"
)

const defaultSuite = "peers"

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
	if o.gonum && slices.ContainsFunc(e.Cases, func(c problems.Case) bool { return c.Lower != nil || c.Upper != nil }) {
		return e, errors.New("gonum's methods take no bounds: leave out -gonum or the suite bounded")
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

package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// A listing prints one table, with tabs between its columns.
type listing struct {
	name  string
	print func(io.Writer) error
}

var listings = []listing{{"rules", listRules}, {"protocols", listProtocols}, {"problems", listProblems}, {"suites", listSuites}}

func defineList(*flag.FlagSet) action {
	return func(_ context.Context, operands []string, c console) error {
		chosen, err := chooseListings(operands)
		if err != nil {
			return misuse(err)
		}
		columns := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
		for i, l := range chosen {
			if i > 0 {
				fmt.Fprintln(columns)
			}
			if err := l.print(columns); err != nil {
				return err
			}
		}
		return columns.Flush()
	}
}

func chooseListings(names []string) (chosen []listing, err error) {
	if len(names) == 0 {
		return listings, nil
	}
	for _, name := range names {
		i := slices.IndexFunc(listings, func(l listing) bool { return strings.EqualFold(l.name, name) })
		if i < 0 {
			return nil, fmt.Errorf("unknown list %q; valid names: rules, protocols, problems, suites", name)
		}
		chosen = append(chosen, listings[i])
	}
	return chosen, nil
}

func listRules(w io.Writer) error {
	fmt.Fprintln(w, "RULE\tKIND")
	for _, name := range beta.Names() {
		kind := "baseline"
		if _, err := solver.Protocol(name); err == nil {
			kind = "hybrid"
		} else if hybrid, ok := strings.CutSuffix(name, "-printed"); ok {
			kind = hybrid + " with its paper's misprint"
		}
		if name == defaults.Rule {
			kind += ", the default"
		}
		fmt.Fprintf(w, "%s\t%s\n", name, kind)
	}
	return nil
}

func listProtocols(w io.Writer) error {
	fmt.Fprintln(w, "PROTOCOL\tLINE SEARCH\tRESTART\tNORM\tITERATIONS")
	for _, name := range beta.Names() {
		s, err := solver.Protocol(name)
		if err != nil {
			continue // only the hybrids have a paper
		}
		search, restart, limit := fmt.Sprintf("strong Wolfe, sigma = %g", s.Sigma), "none", "not given"
		if s.ExactSearch {
			search = "exact"
		}
		if s.Restart > 0 {
			restart = "Powell"
		}
		if s.MaxIterations > 0 {
			limit = strconv.Itoa(s.MaxIterations)
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\n", name, search, restart, normName(s.Norm), limit)
	}
	return nil
}

func listProblems(w io.Writer) error {
	fmt.Fprintln(w, "PROBLEM\tSIZES\tDEFAULT N")
	for _, p := range problems.All() {
		fmt.Fprintf(w, "%s\t%s\t%d\n", p.Name, p.Sizes(), p.DefaultSize())
	}
	inSuites := families()
	for _, name := range slices.Sorted(maps.Keys(inSuites)) {
		fmt.Fprintf(w, "%s\t%s\t%d\n", name, inSuites[name].sizes(), inSuites[name][0].N)
	}
	return nil
}

func listSuites(w io.Writer) error {
	fmt.Fprintln(w, "SUITE\tCASES\tSIZES")
	for _, name := range problems.SuiteNames() {
		cases, err := problems.Suite(name)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%s\t%d\tn = %d to %d\n", name, len(cases), slices.MinFunc(cases, bySize).N, slices.MaxFunc(cases, bySize).N)
	}
	return nil
}

func bySize(a, b problems.Case) int { return a.N - b.N }

package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/problems"
)

// A family is a problem that exists only in suites, at a few sizes. The first is its default.
type family []problems.Case

func (f family) sizes() string {
	sizes := make([]string, len(f))
	for i, c := range f {
		sizes[i] = strconv.Itoa(c.N)
	}
	return "n = " + strings.Join(sizes, ", ")
}

// families maps the name of each such problem to its cases.
func families() map[string]family {
	byName := map[string]family{}
	for _, name := range problems.SuiteNames() {
		cases, _ := problems.Suite(name) // the name is valid
		for _, c := range cases {
			if _, err := problems.ByName(c.Name); err != nil {
				byName[c.Name] = append(byName[c.Name], c)
			}
		}
	}
	return byName
}

// findCase returns a problem of the catalogue or of a suite. An n of 0 means its default.
func findCase(name string, n int) (problems.Case, error) {
	if p, err := problems.ByName(name); err == nil {
		return standardCase(p, cmp.Or(n, p.DefaultSize()))
	}
	f := families()[strings.ToLower(name)]
	if f == nil {
		return problems.Case{}, fmt.Errorf("unknown problem %q; try %s, or see \"hybridcg list problems\"",
			name, strings.Join(nearestProblems(name), " or "))
	}
	i := slices.IndexFunc(f, func(c problems.Case) bool { return n == 0 || c.N == n })
	if i < 0 {
		return problems.Case{}, fmt.Errorf("%s needs %s, got n = %d", f[0].Name, f.sizes(), n)
	}
	return f[i], nil
}

// standardCase has an X0 that serves one call, so that a long start is not held twice.
func standardCase(p problems.Problem, n int) (problems.Case, error) {
	if bytes := bytesPerVariable * float64(n); !memlimit.Fits(bytes) {
		return problems.Case{}, fmt.Errorf("n = %d needs %.3g GB, more than this system can allocate", n, bytes/1e9)
	}
	x, err := p.Start(n)
	return problems.Case{Name: p.Name, N: n, Eval: p.Eval, X0: func() []float64 { return x }}, err
}

// nearestProblems returns the few that take the fewest edits from what was typed
// to a name, an alias, or a word of either.
func nearestProblems(typed string) []string {
	const few, slack = 3, 2
	spellings := map[string][]string{}
	for name := range families() {
		spellings[name] = []string{name}
	}
	for _, p := range problems.All() {
		spellings[p.Name] = append(p.Aliases, p.Name)
	}
	names, edits := slices.Sorted(maps.Keys(spellings)), map[string]int{}
	for _, name := range names {
		edits[name] = leastEdits(strings.ToLower(typed), spellings[name])
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Or(edits[a]-edits[b], len(a)-len(b)) })
	limit := edits[names[0]] + slack
	return slices.DeleteFunc(names[:few], func(name string) bool { return edits[name] > limit })
}

func leastEdits(typed string, spellings []string) int {
	var edits []int
	for _, spelling := range spellings {
		spelling = strings.ToLower(spelling)
		for _, part := range append(strings.Fields(strings.ReplaceAll(spelling, "-", " ")), spelling) {
			edits = append(edits, levenshtein.ComputeDistance(typed, part))
		}
	}
	return slices.Min(edits)
}

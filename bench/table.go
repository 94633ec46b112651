package bench

import (
	"math"
	"slices"
)

// A table arranges Results by case and method.
type table struct {
	methods []string
	rows    []row // the cases that every method has run
}

// A row holds the runs of one case, in the order of the methods.
type row []Run

func tabulate(results Results) table {
	var t table
	var keys []caseKey
	runs := map[caseKey]map[string]Run{}
	for _, run := range results {
		if !slices.Contains(t.methods, run.Method) {
			t.methods = append(t.methods, run.Method)
		}
		key := caseKey{run.Problem, run.N, run.Start}
		if runs[key] == nil {
			keys, runs[key] = append(keys, key), map[string]Run{}
		}
		runs[key][run.Method] = run
	}
	for _, key := range keys {
		if len(runs[key]) < len(t.methods) {
			continue
		}
		r := make(row, len(t.methods))
		for m, method := range t.methods {
			r[m] = runs[key][method]
		}
		t.rows = append(t.rows, r)
	}
	return t
}

// sameMinimum drops the cases whose solved runs end at different minima.
func (t table) sameMinimum() table {
	t.rows = slices.DeleteFunc(slices.Clone(t.rows), func(r row) bool { return slices.ContainsFunc(r, r.endsHigher) })
	return t
}

// endsHigher reports whether run solved the case at a higher minimum than another
// did. The gap of 1e-3 is that of Hamdi et al. and Zaki et al.; it widens only
// where f is so large that the rounding of a long sum could span it.
func (r row) endsHigher(run Run) bool {
	gap := max(1e-3, 1e-10*math.Abs(run.F))
	return run.Solved && slices.ContainsFunc(r, func(other Run) bool { return other.Solved && run.F-other.F >= gap })
}

func (r row) allSolved() bool {
	return !slices.ContainsFunc(r, func(run Run) bool { return !run.Solved })
}

package bench

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
)

// Summary returns a table for a reader, with a line for each method:
//
//   - solved: the cases that it solves, at any minimum;
//   - higher-f: those of them on which another method finds a lower minimum;
//   - iterations, evaluations, seconds: its totals over the cases that all methods
//     solve at the same minimum;
//   - best-iter, best-eval, best-time: its [Results.Profile] at τ = 1.
func (r Results) Summary() string {
	all := tabulate(r)
	same := all.sameMinimum()
	common := slices.DeleteFunc(slices.Clone(same.rows), func(r row) bool { return !r.allSolved() })

	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "method\tsolved\thigher-f\titerations\tevaluations\tseconds\tbest-iter\tbest-eval\tbest-time")
	for m, method := range all.methods {
		solved, higher := all.count(m)
		sum := total(common, m)
		fmt.Fprintf(columns, "%s\t%d/%d\t%d\t%d\t%d\t%.3f", method, solved, len(all.rows), higher, sum.Iterations, sum.Evaluations, sum.Seconds)
		for cost := range costNames {
			fmt.Fprintf(columns, "\t%.0f%%", 100*same.profile(m, Cost(cost)).share(1))
		}
		fmt.Fprintln(columns)
	}
	_ = columns.Flush() // a Builder cannot fail
	fmt.Fprintf(&text, "\nCases that end at different minima, left out of the profiles and best-*: %d\n", len(all.rows)-len(same.rows))
	fmt.Fprintf(&text, "Cases that all methods solve at one minimum, summed in the totals: %d\n", len(common))
	return text.String()
}

func (t table) count(method int) (solved, higher int) {
	for _, r := range t.rows {
		if r[method].Solved {
			solved++
		}
		if r.endsHigher(r[method]) {
			higher++
		}
	}
	return solved, higher
}

func total(rows []row, method int) (sum Run) {
	for _, r := range rows {
		sum.Iterations += r[method].Iterations
		sum.Evaluations += r[method].Evaluations
		sum.Seconds += r[method].Seconds
	}
	return sum
}

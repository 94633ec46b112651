package bench_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/hybridcg/hybridcg/bench"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// A rule of one's own goes through the experiment of PRP-HRM's paper, here cut
// down to one problem. Results.Summary and Results.Plot give the full report.
func Example() {
	experiment, err := bench.Paper("PRP-HRM")
	if err != nil {
		log.Fatal(err)
	}
	mine := func(t beta.Terms) float64 { return max(0, min(t.GY, t.GG)/t.PrevGG) }
	experiment.Methods = append(experiment.Methods, bench.WithRule("mine", mine))
	experiment.Cases = slices.DeleteFunc(experiment.Cases, func(c problems.Case) bool { return c.Name != "booth" })

	results, err := experiment.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d runs\n", len(results))
	fmt.Printf("within twice the fewest iterations: %.0f%%\n", 100*results.Profile(bench.Iterations, 2)["mine"])
	// Output:
	// 20 runs
	// within twice the fewest iterations: 100%
}

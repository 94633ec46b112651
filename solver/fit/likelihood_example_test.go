package fit_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/expr"
	"github.com/hybridcg/hybridcg/solver/fit"
)

// Counts y follow a Poisson distribution with the mean exp(a + bt). The formula is one row's negative log-likelihood.
func ExampleCovariance_formula() {
	ctx := context.Background()

	data := map[string][]float64{"t": {0, 1, 2, 3, 4, 5}, "y": {2, 3, 6, 7, 13, 21}}
	nll, err := expr.Compile("z = a + b*t; exp(z) - y*z", expr.Spec{Params: []string{"a", "b"}, Data: data})
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{0, 0}
	if _, err := solver.Minimize(ctx, nll.Sum, x, solver.Settings{}); err != nil {
		log.Fatal(err)
	}
	covariance, err := fit.Covariance(nll.Sum, x, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("b = %.3f ± %.3f\n", x[1], math.Sqrt(covariance.At(1, 1)))
	// Output: b = 0.469 ± 0.098
}

package expr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/expr"
)

// A decay is fitted by least squares.
func Example() {
	e, err := expr.Compile("(a*exp(-t/tau) - y)^2", expr.Spec{
		Params: []string{"a", "tau"},
		Data:   map[string][]float64{"t": {0, 1, 2, 3, 4}, "y": {5.1, 3.0, 1.8, 1.1, 0.7}},
	})
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{1, 1}
	if _, err := solver.Minimize(context.Background(), e.Sum, x, solver.Settings{}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("a = %.2f, tau = %.2f\n", x[0], x[1])
	// Output: a = 5.08, tau = 1.94
}

// A signal has four samples, and its penalty three differences.
func ExampleAdd() {
	params := []string{"u[4]"}
	misfit, err := expr.Compile("(u[i] - y)^2", expr.Spec{Params: params, Data: map[string][]float64{"y": {0, 0, 7, 7}}})
	if err != nil {
		log.Fatal(err)
	}
	roughness, err := expr.Compile("(u[i+1] - u[i])^2", expr.Spec{Params: params, Rows: 3})
	if err != nil {
		log.Fatal(err)
	}
	e, err := expr.Add(misfit, roughness)
	if err != nil {
		log.Fatal(err)
	}
	u := make([]float64, e.Variables())
	if _, err := solver.Minimize(context.Background(), e.Sum, u, solver.Settings{}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", u)
	// Output: [1.00 2.00 5.00 6.00]
}

func ExampleCompile_mistake() {
	_, err := expr.Compile("exp(-t/tua)", expr.Spec{Params: []string{"tau"}, Data: map[string][]float64{"t": {1, 2}}})
	fmt.Println(err)
	// Output: solver: invalid input: position 8 of the formula, at "tua)": unknown name "tua"; the nearest is "tau"
}

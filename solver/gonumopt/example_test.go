package gonumopt_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

func Example() {
	f := functions.ExtendedRosenbrock{}
	problem := optimize.Problem{Func: f.Func, Grad: f.Grad}

	result, err := optimize.Minimize(problem, []float64{-1.2, 1}, nil, &gonumopt.Method{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at %.4f\n", result.Status, result.X)
	// Output: GradientThreshold at [1.0000 1.0000]
}

func ExampleMethod() {
	rule, err := beta.ByName("hZACD")
	if err != nil {
		log.Fatal(err)
	}
	method := &gonumopt.Method{Settings: solver.Settings{Rule: rule, GradTol: 1e-8}}

	f := functions.Beale{}
	result, err := optimize.Minimize(optimize.Problem{Func: f.Func, Grad: f.Grad}, []float64{1, 1}, nil, method)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", result.X)
	// Output: [3.0000 0.5000]
}

// With no Grad, Minimize differentiates Func numerically.
func ExampleMinimize() {
	problem := optimize.Problem{Func: functions.Beale{}.Func}

	result, err := gonumopt.Minimize(problem, []float64{1, 1}, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at %.4f\n", result.Status, result.X)
	// Output: GradientThreshold at [3.0000 0.5000]
}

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

func Example() {
	t := []float64{0, 1, 2, 3, 4, 5, 6, 7}
	y := []float64{5.9, 4.1, 2.8, 2.2, 1.6, 1.4, 1.3, 1.1}
	decay := func(t float64, x []float64) float64 { return x[0]*math.Exp(-t/x[1]) + x[2] }
	x := []float64{1, 1, 0}
	result, err := fit.Curve(context.Background(), decay, t, y, x, fit.Settings{Names: []string{"height", "tau", "floor"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	// Output:
	// parameter  value     standard error
	// height     4.97641   0.0844
	// tau        2.10223   0.0967
	// floor      0.943273  0.0701
	// sum of squares 0.0253382, degrees of freedom 5
}

// A formula brings its exact Jacobian, and runs on the SIMD kernels. The Cauchy loss discounts the outlier.
func ExampleLeastSquares() {
	data := map[string][]float64{
		"dose": {0.5, 1, 2, 4, 8, 16, 32},
		"rate": {2.1, 3.3, 5.0, 1.2, 8.1, 8.8, 9.4},
	}
	names := []string{"vmax", "km"}
	model, err := expr.Compile("vmax*dose/(km + dose) - rate", expr.Spec{Params: names, Data: data})
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{5, 1}
	result, err := fit.LeastSquares(context.Background(), model.Residuals, len(data["dose"]), x,
		fit.Settings{Lower: []float64{0, 0}, Loss: fit.Cauchy, LossScale: 0.2})
	fmt.Printf("%.2f ± %.2f, %v\n", x, result.StdErr(), err)
	// Output:
	// [9.97 1.97] ± [0.11 0.08], <nil>
}

// Residuals need not come from a curve: these are the distances of points from a circle.
func ExampleResiduals() {
	points := [][2]float64{{3.1, 1}, {1, 2.9}, {-1, 1.1}, {0.9, -1}, {2.4, 2.4}}
	x := []float64{0, 0, 1}
	result, err := fit.Residuals(context.Background(), func(r, x []float64) {
		for i, p := range points {
			r[i] = math.Hypot(p[0]-x[0], p[1]-x[1]) - x[2]
		}
	}, len(points), x, fit.Settings{})
	fmt.Printf("%.2f ± %.2f, %v\n", x, result.StdErr(), err)
	// Output:
	// [1.05 0.95 2.00] ± [0.05 0.05 0.03], <nil>
}

func ExampleFitter() {
	t := []float64{1, 2, 3, 4}
	power := func(t float64, x []float64) float64 { return x[0] * math.Pow(t, x[1]) }
	fitter, err := fit.New(len(t), 2, fit.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{1, 1}
	for _, y := range [][]float64{{2, 8, 18, 32}, {1, 8, 27, 64}} {
		_, err := fitter.Curve(context.Background(), power, t, y, x)
		fmt.Printf("%.6f %v\n", x, err)
	}
	// Output:
	// [2.000000 2.000000] <nil>
	// [1.000000 3.000000] <nil>
}

// The rate of an exponential distribution, from 25 waiting times that add up to 10.
func ExampleCovariance() {
	negLogLikelihood := func(grad, x []float64) float64 {
		grad[0] = 10 - 25/x[0]
		return 10*x[0] - 25*math.Log(x[0])
	}
	x := []float64{1}
	if _, err := solver.Minimize(context.Background(), negLogLikelihood, x, solver.Settings{}); err != nil {
		log.Fatal(err)
	}
	covariance, err := fit.Covariance(negLogLikelihood, x, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f ± %.3f\n", x[0], math.Sqrt(covariance.At(0, 0)))
	// Output: 2.500 ± 0.500
}

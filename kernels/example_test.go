package kernels_test

import (
	"fmt"

	"github.com/hybridcg/hybridcg/kernels"
)

// One iteration of conjugate gradients takes two passes over the vectors.
func Example() {
	x := []float64{1, 1}
	g, gPrev := []float64{1, -2}, []float64{4, 2}
	d := []float64{-4, -2}

	s := kernels.Measure(g, gPrev, d)
	beta := s.GG / kernels.Dot(gPrev, gPrev) // Fletcher–Reeves
	dd, dg := kernels.Advance(x, d, x, g, beta, 0.5)

	fmt.Println("β =", beta, "d =", d, "x =", x)
	fmt.Println("‖d‖² =", dd, "dᵀg =", dg)
	// Output:
	// β = 0.25 d = [-2 1.5] x = [0 1.75]
	// ‖d‖² = 6.25 dᵀg = -5
}

func ExampleMeasure() {
	g, gPrev, d := []float64{3, -4}, []float64{1, 1}, []float64{-1, 2}
	fmt.Printf("%+v\n", kernels.Measure(g, gPrev, d))
	// Output: {GG:25 GY:26 YY:29 DG:-11 GMax:4}
}

func ExampleStep() {
	x, d := []float64{1, 2, 3}, []float64{2, 0, -2}
	kernels.Step(x, x, d, 0.5) // in place
	fmt.Println(x)
	// Output: [2 2 2]
}

func ExampleAxpy() {
	x, y := []float64{1, 2, 3}, []float64{10, 10, 10}
	kernels.Axpy(2, x, y)
	fmt.Println(y)
	// Output: [12 14 16]
}

func ExampleExp() {
	x := []float64{0, 1, -1000}
	kernels.Exp(x, x) // in place
	fmt.Printf("%.6f\n", x)
	// Output: [1.000000 2.718282 0.000000]
}

// The loss of a logistic regression is softplus(z) − yz in each row, and its slope sigmoid(z) − y.
func ExampleSoftplus() {
	z, y := []float64{-2, 0, 800}, []float64{0, 1, 1}
	loss, slope := make([]float64, len(z)), make([]float64, len(z))

	kernels.Softplus(loss, z)
	kernels.Sigmoid(slope, z)
	kernels.Axpy(-1, y, slope)

	fmt.Printf("loss %.4f, slopes %.4f\n", loss[0]+loss[1]+loss[2]-kernels.Dot(y, z), slope)
	// Output: loss 0.8201, slopes [0.1192 -0.5000 0.0000]
}

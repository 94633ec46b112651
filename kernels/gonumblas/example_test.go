package gonumblas_test

import (
	"fmt"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/kernels/gonumblas"
)

// The gradient of a least-squares fit, Aᵀ(Aw − b), is two calls of Dgemv.
func Example() {
	blas64.Use(gonumblas.Implementation{})

	const samples = 100
	a, b := mat.NewDense(samples, 2, nil), mat.NewVecDense(samples, nil)
	for i := range samples {
		a.SetRow(i, []float64{1, float64(i)})
		b.SetVec(i, 3+2*float64(i))
	}
	w := mat.NewVecDense(2, []float64{4, 2})

	var residual, grad mat.VecDense
	residual.MulVec(a, w)
	residual.SubVec(&residual, b)
	grad.MulVec(a.T(), &residual)
	fmt.Println(residual.Norm(2), grad.RawVector().Data)
	// Output: 10 [100 4950]
}

// The same value serves package blas32. Here C = AᵀA.
func Example_float32() {
	blas32.Use(gonumblas.Implementation{})

	a := blas32.General{Rows: 100, Cols: 2, Stride: 2}
	for i := range a.Rows {
		a.Data = append(a.Data, 1, float32(i))
	}
	c := blas32.General{Rows: 2, Cols: 2, Stride: 2, Data: make([]float32, 4)}
	blas32.Gemm(blas.Trans, blas.NoTrans, 1, a, a, 0, c)
	fmt.Println(c.Data)
	// Output: [100 4950 4950 328350]
}

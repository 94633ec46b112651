package gonumblas_test

import (
	"fmt"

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

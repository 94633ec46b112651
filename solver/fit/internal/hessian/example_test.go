package hessian

import (
	"fmt"
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/box"
)

func Example() {
	f := func(grad, x []float64) float64 {
		grad[0], grad[1] = math.Exp(x[0])-1+x[1]/2, 3*x[1]+x[0]/2
		return math.Exp(x[0]) - x[0] + x[0]*x[1]/2 + 1.5*x[1]*x[1]
	}
	m := At(f, []float64{0, 0}, []float64{0, 0}, box.Box{})
	fmt.Printf("%.8f %.8f\n", m.Row(0), m.Row(1))
	// Output: [1.00000000 0.50000000] [0.50000000 3.00000000]
}

package plain_test

import (
	"fmt"

	"github.com/hybridcg/hybridcg/internal/matmul/plain"
)

// The columns of a 3×2 matrix that is stored by rows are vectors with an increment of 2.
func Example() {
	a := []float64{1, 10, 2, 20, 3, 30}
	fmt.Println(plain.Dot(3, plain.VectorOf(a, 2), plain.VectorOf(a[1:], 2)))
	// Output: 140
}

package matmul_test

import (
	"fmt"

	"github.com/hybridcg/hybridcg/internal/matmul"
)

func Example() {
	a := matmul.RowMajor([]float64{1, 2, 3, 4, 5, 6}, 2, 3, 3)
	c := matmul.RowMajor(make([]float64, 4), 2, 2, 2)
	product := matmul.Product[float64]{Alpha: 1, A: a, B: a.T(), C: c}
	product.Run()
	fmt.Println(c.Data)
	// Output: [14 32 32 77]
}

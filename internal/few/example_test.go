package few_test

import (
	"fmt"

	"github.com/hybridcg/hybridcg/internal/few"
)

func Example() {
	x, g := few.Vector{1, 2, 3}, few.Vector{2, 0, -4}
	var xNew, d few.Vector
	dd, slope := few.For(3).Restart(&xNew, &d, &x, &g, -1, 0.5)
	fmt.Println(xNew[:3], dd, slope)
	// Output: [0 2 5] 20 -20
}

package problems_test

import (
	"fmt"
	"log"

	"github.com/hybridcg/hybridcg/problems"
)

func Example() {
	p, err := problems.ByName("Extended Rosenbrock")
	if err != nil {
		log.Fatal(err)
	}
	x, err := p.Start(4)
	if err != nil {
		log.Fatal(err)
	}
	grad := make([]float64, len(x))
	f := p.Eval(grad, x)
	fmt.Printf("%s at %v: f = %.1f, gradient %.1f\n", p.Name, x, f, grad)

	_, err = p.Start(5)
	fmt.Println(err)
	// Output:
	// rosex at [-1.2 1 -1.2 1]: f = 48.4, gradient [-215.6 -88.0 -215.6 -88.0]
	// problems: rosex needs n = 2, 4, 6, ..., got n = 5
}

func ExampleSuite() {
	cases, err := problems.Suite("prphrm")
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range cases[:2] {
		f := c.Eval(make([]float64, c.N), c.X0())
		fmt.Printf("%s, n = %d, from %s: f = %.0f\n", c.Name, c.N, c.Start, f)
	}
	// Output:
	// threehump, n = 2, from -10: f = 156567
	// threehump, n = 2, from 10: f = 156567
}

package beta_test

import (
	"fmt"
	"log"

	"github.com/hybridcg/hybridcg/solver/beta"
)

// HCDHZ is the median of CD, HS and HZ.
func ExampleByName() {
	// A step along d = −g, from g = (2, 0) to g⁺ = (0.5, 1).
	terms := beta.Terms{GG: 1.25, GY: 0.25, YY: 3.25, DG: -1, PrevGG: 4, PrevDG: -4, DD: 4, Step: 1}
	for _, name := range []string{"CD", "HS", "HZ", "HCDHZ"} {
		rule, err := beta.ByName(name)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%-5s %.4f\n", name, rule(terms))
	}
	// Output:
	// CD    0.3125
	// HS    0.0833
	// HZ    0.8056
	// HCDHZ 0.3125
}

package main

import (
	"fmt"
	"io"
	"maps"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// costs are one kernel's cycles per element.
type costs map[setting]float64

type setting struct {
	core    string
	backend vec.Backend
}

// share counts the cycles of a long call on each core, and discounts those of a short one.
func share(of call, cycles map[string]int) costs {
	elements := float64(of.short * of.perStep)
	if of.n == of.short {
		elements = -elements
	}
	c := costs{}
	for core, count := range cycles {
		c[setting{core, of.backend}] = float64(count) / elements
	}
	return c
}

func (c costs) plus(other costs) costs {
	sum := costs{}
	maps.Copy(sum, c)
	for s, cycles := range other {
		sum[s] += cycles
	}
	return sum
}

func (c costs) print(table io.Writer, name string) {
	fmt.Fprint(table, "\n", name)
	for _, core := range cores {
		portable, neon := c[setting{core, vec.Go}], c[setting{core, vec.NEON}]
		fmt.Fprintf(table, "\t%.2f\t%.3f\t%.1f", portable, neon, portable/neon)
	}
}

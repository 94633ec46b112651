package main

import (
	"fmt"
	"io"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// costs are one kernel's cycles per element.
type costs map[setting]float64

type setting struct {
	core    string
	backend vec.Backend
}

// add counts the cycles of a long call on each core, and discounts those of a short one.
func (c costs) add(of call, cycles map[string]int) {
	perCycle := 1 / float64(of.short*of.perStep)
	if of.n == of.short {
		perCycle = -perCycle
	}
	for core, count := range cycles {
		c[setting{core, of.backend}] += perCycle * float64(count)
	}
}

func (c costs) plus(other costs) costs {
	sum := costs{}
	for s := range c {
		sum[s] = c[s] + other[s]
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

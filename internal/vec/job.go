package vec

import (
	"fmt"
	"math/bits"
)

// Block is the most elements that one assembly call handles. Go cannot preempt
// assembly, so this bounds how long a kernel holds up the garbage collector:
// some tens of microseconds. A reduction adds its blocks' results in order.
const Block = 8192

// A job is a call of any kernel, kept as data so that it can run block by block.
type job struct {
	kernel  kernel
	backend Backend
	vectors vectors
	scalars scalars
}

type (
	kernel  uint8
	vectors [7][]float64
	scalars [4]float64
)

// A partial holds the results of a kernel over some of the blocks.
type partial struct {
	sums   [4]float64
	maxima [2]float64
}

func (p *partial) add(q *partial) {
	for i := range p.sums {
		p.sums[i] += q.sums[i]
	}
	for i := range p.maxima {
		p.maxima[i] = max(p.maxima[i], q.maxima[i])
	}
}

func (j *job) serial() (total partial) {
	var next partial
	for lo, n := 0, len(j.vectors[0]); lo < n; lo += Block {
		j.block(&next, lo, min(lo+Block, n))
		total.add(&next)
	}
	return total
}

// firstWidth is how many of a kernel's lanes n elements fill.
func firstWidth(n int, lanes uint) uint {
	return min(lanes, 1<<(bits.Len(uint(n)|1)-1))
}

func mismatch(a string, aLen int, b string, bLen int) string {
	return fmt.Sprintf("kernels: length mismatch: len(%s) = %d, len(%s) = %d", a, aLen, b, bLen)
}

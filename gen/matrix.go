package main

import "fmt"

// A matrixKernel runs down the rows of an m×n matrix A, several rows per pass,
// with a vector u of m elements and a vector v of n. Each pass is a sweep of an
// ordinary kernel over its rows and v.
type matrixKernel struct {
	name, doc string
	height    int // the most rows per pass; a power of two
	formula   func(p *rowPass)
}

// A rowPass is the kernel for a few rows. Its ith scalar, if it has any, is α·uᵢ.
// Its ith result r, if it has any, is added to u: uᵢ ← uᵢ + αr.
type rowPass struct {
	*kernel
	rows []*node
	v    *node
}

var matrixKernels = []matrixKernel{
	{"MulVec", "sets u ← u + αAv", 8, func(p *rowPass) {
		for i, row := range p.rows {
			p.dot(fmt.Sprint("dot", i), row, p.v)
		}
	}},

	// The rows are summed apart from v, so that a pass over a narrow matrix waits
	// for only one addition of the pass before.
	{"MulTransVec", "sets v ← v + αAᵀu", 8, func(p *rowPass) {
		sum := p.mul(p.weight(), p.rows[0])
		for _, row := range p.rows[1:] {
			sum = p.mulAdd(p.weight(), row, sum)
		}
		p.store(p.v, p.add(p.v, sum))
	}},

	{"RankOne", "sets A ← A + αuvᵀ", 4, func(p *rowPass) {
		for _, row := range p.rows {
			p.store(row, p.mulAdd(p.weight(), p.v, row))
		}
	}},
}

// passes lists the passes in the order in which they run. The first repeats, and
// the others take the rows that are left.
func (mk matrixKernel) passes() (all []*rowPass) {
	for height := mk.height; height >= 1; height /= 2 {
		all = append(all, mk.pass(height))
	}
	return all
}

// pass shares 32 lanes among the rows, but gives each a whole register.
func (mk matrixKernel) pass(height int) *rowPass {
	p := &rowPass{kernel: &kernel{name: fmt.Sprint(mk.name, height), lanes: max(8, 32/height)}}
	for i := range height {
		p.rows = append(p.rows, p.vector(fmt.Sprint("row", i)))
	}
	p.v = p.vector("v")
	mk.formula(p)
	return p
}

// weight returns α·uᵢ for the next row.
func (p *rowPass) weight() *node { return p.scalar(fmt.Sprint("weight", len(p.scalars))) }

func (matrixKernel) asmSignature(key string) string {
	return "(" + list(key, "aPtr, uPtr, vPtr *float64, lda, m, n int, alpha float64") + ")"
}

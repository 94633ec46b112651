package formula

import (
	"fmt"
	"strings"
)

// A MatrixKernel runs down the rows of an m×n matrix A, several rows per pass,
// with a vector u of m elements and a vector v of n. Each pass is a sweep of an
// ordinary kernel over its rows and v.
type MatrixKernel struct {
	Name, Doc string
	Elem      Type
	Storage   Type // of A
	Height    int  // the most rows per pass; a power of two
	formula   func(p *RowPass)
}

// A RowPass is the kernel for a few rows. Its ith scalar, if it has any, is α·uᵢ.
// Its ith result r, if it has any, is added to u: uᵢ ← uᵢ + αr.
type RowPass struct {
	*Kernel
	Rows []*Node
	V    *Node
}

// MatrixKernels describes each matrix kernel by what it does to one column of a pass.
var MatrixKernels = []MatrixKernel{mulVec, mulTransVec, rankOne, mulVec.in(Float32), mulTransVec.in(Float32), mulVec.narrow(), mulTransVec.narrow()}

var (
	mulVec = MatrixKernel{"MulVec", "sets u ← u + αAv", Float64, Float64, 8, func(p *RowPass) {
		for i, row := range p.Rows {
			p.dot(fmt.Sprint("dot", i), row, p.V)
		}
	}}

	// The rows are summed apart from v, so that a pass over a narrow matrix waits
	// for only one addition of the pass before.
	mulTransVec = MatrixKernel{"MulTransVec", "sets v ← v + αAᵀu", Float64, Float64, 8, func(p *RowPass) {
		sum := p.mul(p.weight(), p.Rows[0])
		for _, row := range p.Rows[1:] {
			sum = p.mulAdd(p.weight(), row, sum)
		}
		p.store(p.V, p.add(p.V, sum))
	}}

	rankOne = MatrixKernel{"RankOne", "sets A ← A + αuvᵀ", Float64, Float64, 4, func(p *RowPass) {
		for _, row := range p.Rows {
			p.store(row, p.mulAdd(p.weight(), p.V, row))
		}
	}}
)

func (mk MatrixKernel) in(t Type) MatrixKernel {
	mk.Name, mk.Elem, mk.Storage = mk.Name+t.Suffix, t, t
	return mk
}

// narrow keeps A in float32, and all else in float64.
func (mk MatrixKernel) narrow() MatrixKernel {
	mk.Name, mk.Storage = mk.Name+"Narrow", Float32
	return mk
}

// Passes lists the passes in the order in which they run. The first repeats, and
// the others take the rows that are left.
func (mk MatrixKernel) Passes() (all []*RowPass) {
	for height := mk.Height; height >= 1; height /= 2 {
		all = append(all, mk.Pass(height))
	}
	return all
}

// Pass shares 32 lanes of float64 among the rows, but gives each at least 8.
func (mk MatrixKernel) Pass(height int) *RowPass {
	name := fmt.Sprint(strings.TrimSuffix(mk.Name, mk.Elem.Suffix), height, mk.Elem.Suffix)
	p := &RowPass{Kernel: &Kernel{Name: name, Elem: mk.Elem, Lanes: mk.Elem.lanes(max(8, 32/height))}}
	for i := range height {
		p.Rows = append(p.Rows, p.stored(mk.Storage, fmt.Sprint("row", i)))
	}
	p.V = p.vector("v")
	mk.formula(p)
	return p
}

// weight returns α·uᵢ for the next row.
func (p *RowPass) weight() *Node { return p.scalar(fmt.Sprint("weight", len(p.Scalars))) }

package x86

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/plan"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A rowLoop emits the assembly that takes a matrix kernel down the rows.
type rowLoop struct {
	*unit
	storage formula.Type // of A

	a, u, m reg.Register // the rows that are left: where they start, and how many
	v, lda  reg.Register
	n       operand.Mem // eight rows leave no register for it
}

func emitMatrixKernel(c *build.Context, mk formula.MatrixKernel, set isa) {
	begin(c, routine.OfMatrixKernel(mk), set)

	load := func(name string) reg.Register { return c.Load(c.Param(name), c.GP64()) }
	l := rowLoop{newUnit(c, set, mk.Elem), mk.Storage, load("aPtr"), load("uPtr"), load("m"), load("vPtr"), load("lda"), address(c.Param("n"))}
	for _, p := range plan.Passes(mk, lowerBank*l.perRegister) {
		l.repeat(p)
	}
	c.VZEROUPPER()
	c.RET()
}

// repeat runs p for as long as enough rows are left.
func (l rowLoop) repeat(p *formula.RowPass) {
	height := len(p.Rows)
	scope := fmt.Sprint("rows", height, "_")
	l.CMPQ(l.m, operand.U8(height))
	l.JB(operand.LabelRef(scope + "done"))

	s := newSweep(l.unit, p.Kernel)
	s.scope, s.n, s.base[p.V.Name] = scope, l.n, l.v
	alpha, width := s.free.Take(), l.perRegister
	l.broadcast(address(l.Param("alpha")), alpha.at(width))

	l.Label(scope + "next")
	last := l.a
	s.base[p.Rows[0].Name] = last
	for _, row := range p.Rows[1:] {
		next := l.GP64()
		l.LEAQ(l.below(last), next)
		s.base[row.Name], last = next, next
	}
	for i, scalar := range p.Scalars {
		weight := s.scalars[scalar].at(width)
		l.broadcast(l.uAt(i), weight)
		l.mul(alpha.at(width), weight, weight)
	}
	s.run()
	for i, r := range p.Results {
		sum := s.lanes[r][0].at(1)
		l.mulAdd213One(l.uAt(i), alpha.at(1), sum)
		l.move(1, sum, l.uAt(i))
	}
	l.LEAQ(l.below(last), l.a)
	l.ADDQ(operand.U8(l.elem.Size*height), l.u)
	l.SUBQ(operand.U8(height), l.m)
	l.CMPQ(l.m, operand.U8(height))
	l.JAE(operand.LabelRef(scope + "next"))
	l.Label(scope + "done")
}

func (l rowLoop) below(row reg.Register) operand.Mem {
	return operand.Mem{Base: row, Index: l.lda, Scale: uint8(l.storage.Size)}
}

func (l rowLoop) uAt(i int) operand.Mem { return operand.Mem{Base: l.u, Disp: l.elem.Size * i} }

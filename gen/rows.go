package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A rowLoop emits the assembly that takes a matrix kernel down the rows.
type rowLoop struct {
	*build.Context
	isa isa

	a, u, m reg.Register // the rows that are left: where they start, and how many
	v, lda  reg.Register
	n       operand.Mem // eight rows leave no register for it
}

// emitMatrixKernel emits the function that stubs declares for mk.
func emitMatrixKernel(c *build.Context, mk matrixKernel, set isa) {
	c.Function(mk.name + set.name)
	c.Attributes(attr.NOSPLIT)
	c.SignatureExpr("func" + mk.asmSignature(""))

	load := func(name string) reg.Register { return c.Load(c.Param(name), c.GP64()) }
	l := rowLoop{c, set, load("aPtr"), load("uPtr"), load("m"), load("vPtr"), load("lda"), address(c.Param("n"))}
	for _, p := range mk.passes() {
		// Where the sums of a tall pass would take every register, the next pass
		// does its rows. A row has the same lanes in both, and so the same bits.
		if len(p.results)*p.lanes/set.width < len(newPool()) {
			l.repeat(p)
		}
	}
	c.VZEROUPPER()
	c.RET()
}

// repeat runs p for as long as enough rows are left.
func (l rowLoop) repeat(p *rowPass) {
	height := len(p.rows)
	scope := fmt.Sprint("rows", height, "_")
	l.CMPQ(l.m, operand.U8(height))
	l.JB(operand.LabelRef(scope + "done"))

	s := newSweep(l.Context, p.kernel, l.isa)
	s.scope, s.n, s.base[p.v.name] = scope, l.n, l.v
	alpha, width := s.free.take(), l.isa.width
	l.VBROADCASTSD(address(l.Param("alpha")), alpha.at(width))

	l.Label(scope + "next")
	last := l.a
	s.base[p.rows[0].name] = last
	for _, row := range p.rows[1:] {
		next := l.GP64()
		l.LEAQ(l.below(last), next)
		s.base[row.name], last = next, next
	}
	for i, scalar := range p.scalars {
		weight := s.scalars[scalar].at(width)
		l.VBROADCASTSD(l.uAt(i), weight)
		l.VMULPD(alpha.at(width), weight, weight)
	}
	s.run()
	for i, r := range p.results {
		sum := s.lanes[r][0].at(1)
		l.VFMADD213SD(l.uAt(i), alpha.at(1), sum)
		l.VMOVSD(sum, l.uAt(i))
	}
	l.LEAQ(l.below(last), l.a)
	l.ADDQ(operand.U8(8*height), l.u)
	l.SUBQ(operand.U8(height), l.m)
	l.CMPQ(l.m, operand.U8(height))
	l.JAE(operand.LabelRef(scope + "next"))
	l.Label(scope + "done")
}

func (l rowLoop) below(row reg.Register) operand.Mem {
	return operand.Mem{Base: row, Index: l.lda, Scale: 8}
}

func (l rowLoop) uAt(i int) operand.Mem { return operand.Mem{Base: l.u, Disp: 8 * i} }

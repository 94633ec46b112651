package x86

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A rowLoop emits the assembly that takes a matrix kernel down the rows.
type rowLoop struct {
	*build.Context
	isa isa

	a, u, m reg.Register // the rows that are left: where they start, and how many
	v, lda  reg.Register
	n       operand.Mem // eight rows leave no register for it
}

func emitMatrixKernel(c *build.Context, mk formula.MatrixKernel, set isa) {
	begin(c, routine.OfMatrixKernel(mk), set)

	load := func(name string) reg.Register { return c.Load(c.Param(name), c.GP64()) }
	l := rowLoop{c, set, load("aPtr"), load("uPtr"), load("m"), load("vPtr"), load("lda"), address(c.Param("n"))}
	for _, p := range mk.Passes() {
		// Where the sums of a tall pass would take every register, the next pass
		// does its rows. A row has the same lanes in both, and so the same bits.
		if len(p.Results)*p.Lanes/set.width < len(newPool()) {
			l.repeat(p)
		}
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

	s := newSweep(l.Context, p.Kernel, l.isa)
	s.scope, s.n, s.base[p.V.Name] = scope, l.n, l.v
	alpha, width := s.free.take(), l.isa.width
	l.VBROADCASTSD(address(l.Param("alpha")), alpha.at(width))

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
		l.VBROADCASTSD(l.uAt(i), weight)
		l.VMULPD(alpha.at(width), weight, weight)
	}
	s.run()
	for i, r := range p.Results {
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

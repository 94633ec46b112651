package arm64

import (
	"fmt"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/plan"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A rowLoop emits the assembly that takes a matrix kernel down the rows.
type rowLoop struct {
	*function
	a, u, m gpr // the rows that are left: where they start, and how many
	v, n    gpr
	lda     gpr // bytes
}

func matrixKernel(mk formula.MatrixKernel) *function {
	f := newFunction(routine.OfMatrixKernel(mk), mk.Elem)
	l := rowLoop{f, f.word("aPtr"), f.word("uPtr"), f.word("m"), f.word("vPtr"), f.word("n"), f.bytes("lda", mk.Storage)}
	free := f.general
	for _, p := range plan.Passes(mk, neon.Registers*f.perRegister) {
		f.general = free
		l.repeat(p)
	}
	return f
}

// repeat runs p for as long as enough rows are left.
func (l rowLoop) repeat(p *formula.RowPass) {
	height := len(p.Rows)
	scope := fmt.Sprint("rows", height, "_")
	l.emit("CMP $%d, %v", height, l.m)
	l.emit("BLT %sdone", scope)

	s := newSweep(l.function, p.Kernel, l.n)
	s.scope = scope
	alpha := s.free.Take()
	l.broadcast(l.param("alpha"), alpha)

	l.label(scope + "next")
	l.emit("MOVD %v, %v", l.v, s.next[p.V.Name])
	for _, row := range p.Rows {
		l.emit("MOVD %v, %v", l.a, s.next[row.Name])
		l.emit("ADD %v, %v", l.lda, l.a)
	}
	size, ui := l.elem.Size, s.free[0]
	for i, scalar := range p.Scalars {
		l.load(size, l.u, i*size, ui)
		l.applyByFirst(fmulByLane, s.scalars[scalar][0], alpha, ui)
	}
	plan.Run(s, p.Lanes)
	for i, r := range p.Results {
		l.load(size, l.u, i*size, ui)
		l.accumulate(ui, alpha, s.partials[r][0])
		l.store(size, l.u, i*size, ui)
	}
	l.emit("ADD $%d, %v", height*size, l.u)
	l.emit("SUB $%d, %v", height, l.m)
	l.emit("CMP $%d, %v", height, l.m)
	l.emit("BGE %snext", scope)
	l.label(scope + "done")
}

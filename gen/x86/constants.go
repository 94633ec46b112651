package x86

import (
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// emitTable lays out the constants of an interleaved kernel, which has no registers to keep them in.
func emitTable(c *build.Context, k *formula.Kernel) {
	c.StaticGlobal(k.TableName())
	c.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, constant := range k.Constants {
		c.AppendDatum(operand.U64(constant.Bits))
	}
}

// findTable points a register at the kernel's table.
func (s *sweep) findTable() {
	s.table = s.GP64()
	s.LEAQ(operand.NewDataAddr(operand.NewStaticSymbol(s.k.TableName()), 0), s.table)
}

// loadConstant fills at least 32 bytes, since VBROADCASTSD has no shorter form.
func (e *element) loadConstant(c *formula.Node, r vreg) {
	from := operand.Mem{Base: e.table, Disp: e.elem.Size * slices.Index(e.k.Constants, c)}
	e.broadcast(from, r.at(max(e.width, 32/e.elem.Size)))
}

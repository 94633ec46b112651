package x86

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A tiler emits the loops that move a tile across and down C.
type tiler struct {
	*unit
	shape formula.TileShape
	free  pool
	edge  edge

	aRows      reg.Register         // the first row of A that is left
	aOdd       map[int]reg.Register // 1, 3, 5 and 7 times the bytes between rows of A
	aCol, bRow reg.Register         // bytes
	b, c, n    reg.Register         // the columns that are left of these rows: where they start, and how many

	cRows, m     operand.Mem // the rows that are left
	bPanel, cRow operand.Mem // bytes
}

func emitTile(c *build.Context, f formula.Tile, set isa) {
	begin(c, routine.OfTile(f), set)
	t := &tiler{
		unit: newUnit(c, set, f.Elem), shape: formula.ShapeFor(set.registers), free: newPool(set.registers, f.Elem.Size),
		b: c.GP64(), c: c.GP64(), n: c.GP64(),
	}
	t.edge = newEdge(t.unit, t.load("n"), &t.free)
	t.cRows, t.m = t.local(t.load("cPtr")), t.local(t.load("m"))
	t.bPanel, t.cRow = t.local(t.bytes("bPanel")), t.local(t.bytes("cRow"))
	t.aRows, t.aCol, t.bRow = t.load("aPtr"), t.bytes("aCol"), t.bytes("bRow")
	t.aOdd = map[int]reg.Register{1: t.bytes("aRow")}
	for i := 3; i < t.shape.Rows; i += 2 {
		t.aOdd[i] = c.GP64()
		c.LEAQ(operand.Mem{Base: t.aOdd[i-2], Index: t.aOdd[1], Scale: 2}, t.aOdd[i])
	}
	for _, height := range t.shape.Heights() {
		t.down(height)
	}
	c.VZEROUPPER()
	c.RET()
}

// down runs across rows of the given height for as long as enough are left.
func (t *tiler) down(height int) {
	scope := fmt.Sprint("rows", height, "_")
	t.Label(scope + "next")
	t.CMPQ(t.m, operand.U8(height))
	t.JB(operand.LabelRef(scope + "done"))
	t.across(scope, height)

	step := t.GP64()
	t.IMUL3Q(operand.U8(height), t.aOdd[1], step)
	t.ADDQ(step, t.aRows)
	t.IMUL3Q(operand.U8(height), t.cRow, step)
	t.ADDQ(step, t.cRows)
	t.SUBQ(operand.U8(height), t.m)
	t.JMP(operand.LabelRef(scope + "next"))
	t.Label(scope + "done")
}

// across runs whole tiles, and then one of as few vectors as hold the rest.
func (t *tiler) across(scope string, height int) {
	label := func(name string, vectors int) operand.LabelRef {
		return operand.LabelRef(fmt.Sprint(scope, name, vectors))
	}
	most := t.shape.Vectors
	width, end := most*t.perRegister, label("end", most)
	t.Load(t.Param("bPtr"), t.b)
	t.Load(t.Param("n"), t.n)
	t.MOVQ(t.cRows, t.c)

	t.Label(string(label("whole", most)))
	t.CMPQ(t.n, operand.U8(width))
	t.JB(label("edge", most))
	t.block(label("whole", most), height, most, false)
	t.ADDQ(t.bPanel, t.b)
	t.ADDQ(operand.U32(width*t.elem.Size), t.c)
	t.SUBQ(operand.U8(width), t.n)
	t.JNZ(label("whole", most))

	for vectors := most; vectors >= 1; vectors-- {
		t.JMP(end)
		t.Label(string(label("edge", vectors)))
		if vectors > 1 {
			t.CMPQ(t.n, operand.U8((vectors-1)*t.perRegister))
			t.JBE(label("edge", vectors-1))
		}
		t.block(label("edge", vectors), height, vectors, true)
	}
	t.Label(string(end))
}

func (t *tiler) load(param string) reg.Register { return t.Load(t.Param(param), t.GP64()) }

// bytes loads a parameter that counts elements.
func (t *tiler) bytes(param string) reg.Register {
	r := t.load(param)
	t.SHLQ(operand.U8(bits.TrailingZeros(uint(t.elem.Size))), r)
	return r
}

func (t *tiler) local(r reg.Register) operand.Mem {
	slot := t.AllocLocal(8)
	t.MOVQ(r, slot)
	return slot
}

package arm64

import (
	"fmt"
	"math/bits"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A tiler emits the loops that move a tile across and down C.
type tiler struct {
	*function
	shape formula.TileShape

	aRows, cRows, m          gpr   // the rows that are left: where they start, and how many
	b, c, n                  gpr   // likewise the columns that are left of these rows
	aCol, bRow, bPanel, cRow gpr   // bytes
	aBelow                   []gpr // the bytes from a row of A to each of the next
	aAt, at, k               gpr   // scratch
}

func tile(of formula.Tile) *function {
	f := newFunction(routine.OfTile(of), of.Elem)
	bytes, take := func(param string) gpr { return f.bytes(param, f.elem) }, f.general.Take
	t := &tiler{
		function: f, shape: formula.ShapeFor(neon.Registers),
		aRows: f.word("aPtr"), cRows: f.word("cPtr"), m: f.word("m"),
		b: take(), c: take(), n: take(),
		aCol: bytes("aCol"), bRow: bytes("bRow"), bPanel: bytes("bPanel"), cRow: bytes("cRow"),
		aBelow: []gpr{bytes("aRow")},
		aAt:    take(), at: take(), k: take(),
	}
	for i := 1; i < t.shape.Rows; i++ {
		t.aBelow = append(t.aBelow, take())
		f.emit("ADD %v, %v, %v", t.aBelow[0], t.aBelow[i-1], t.aBelow[i])
	}
	for _, height := range t.shape.Heights() {
		t.down(height)
	}
	return f
}

// down runs across rows of the given height for as long as enough are left.
func (t *tiler) down(height int) {
	scope := fmt.Sprint("rows", height, "_")
	t.label(scope + "next")
	t.emit("CMP $%d, %v", height, t.m)
	t.emit("BLT %sdone", scope)
	t.across(scope, height)
	t.emit("ADD %v, %v", t.aBelow[height-1], t.aRows)
	t.emit("MOVD $%d, %v", height, t.k)
	t.emit("MADD %v, %v, %v, %[2]v", t.cRow, t.cRows, t.k)
	t.emit("SUB $%d, %v", height, t.m)
	t.emit("B %snext", scope)
	t.label(scope + "done")
}

// across runs whole tiles. NEON has no masks, so each bit of the count of columns
// that are then left gets a narrower block.
func (t *tiler) across(scope string, height int) {
	width := t.shape.Vectors * t.perRegister
	t.emit("MOVD %s, %v", t.param("bPtr"), t.b)
	t.emit("MOVD %s, %v", t.param("n"), t.n)
	t.emit("MOVD %v, %v", t.cRows, t.c)

	t.label(scope + "whole")
	t.emit("CMP $%d, %v", width, t.n)
	t.emit("BLT %sedge", scope)
	t.block(scope+"whole_", height, width)
	t.emit("ADD %v, %v", t.bPanel, t.b)
	t.emit("SUB $%d, %v", width, t.n)
	t.emit("B %swhole", scope)

	t.label(scope + "edge")
	for bit := bits.Len(uint(width-1)) - 1; bit >= 0; bit-- {
		edge := fmt.Sprint(scope, "edge", 1<<bit, "_")
		t.emit("TBZ $%d, %v, %sdone", bit, t.n, edge)
		t.block(edge, height, 1<<bit)
		t.emit("ADD $%d, %v", t.elem.Size<<bit, t.b)
		t.label(edge + "done")
	}
}

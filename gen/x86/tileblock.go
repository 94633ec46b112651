package x86

import (
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// A block emits one position of a tile: the sums along k, and their way into C.
type block struct {
	*tiler
	scope  operand.LabelRef
	ragged bool // the last vector of each row is the edge

	sums  [][]reg.Register
	spare []reg.Register // at least one for each vector of a row, and one more
}

func (t *tiler) block(scope operand.LabelRef, height, vectors int, ragged bool) {
	b := block{tiler: t, scope: scope, ragged: ragged, sums: make([][]reg.Register, height)}
	free := t.free
	for i := range b.sums {
		for range vectors {
			sum := free.Take().at(t.perRegister)
			t.VXORPD(sum, sum, sum)
			b.sums[i] = append(b.sums[i], sum)
		}
	}
	for range t.shape.Vectors + 1 {
		b.spare = append(b.spare, free.Take().at(t.perRegister))
	}
	b.eachOfC(func(_ reg.Register, at operand.Mem, _ int) { b.PREFETCHT0(at) })
	b.accumulate()
	b.update()
}

func (b block) accumulate() {
	aAt, bAt, k := b.GP64(), b.GP64(), b.load("k")
	b.MOVQ(b.aRows, aAt)
	b.MOVQ(b.b, bAt)
	element, row := b.spare[0], b.spare[1:]

	b.Label(string(b.scope + "_sum"))
	for j := range b.sums[0] {
		b.read(b.vector(bAt, j), row[j], j)
	}
	for i, sums := range b.sums {
		b.broadcast(b.rowOfA(aAt, i), element)
		for j, sum := range sums {
			b.mulAdd231(row[j], element, sum)
		}
	}
	b.ADDQ(b.aCol, aAt)
	b.ADDQ(b.bRow, bAt)
	b.DECQ(k)
	b.JNZ(b.scope + "_sum")
}

// update loads all of its part of C before it stores any: a masked load would wait
// for a store to the row before, where rows are shorter than a register.
func (b block) update() {
	alpha, beta, term := b.spare[0], b.spare[1], b.spare[2]
	b.broadcast(address(b.Param("alpha")), alpha)
	b.jumpIfZero(address(b.Param("beta")), b.scope+"_fresh")
	b.broadcast(address(b.Param("beta")), beta)
	b.eachOfC(func(sum reg.Register, at operand.Mem, j int) {
		b.read(at, term, j)
		b.mul(beta, term, term)
		b.mulAdd213(term, alpha, sum)
	})
	b.JMP(b.scope + "_store")

	b.Label(string(b.scope + "_fresh"))
	b.VXORPD(term, term, term)
	for _, sums := range b.sums {
		for _, sum := range sums {
			b.mulAdd213(term, alpha, sum)
		}
	}

	b.Label(string(b.scope + "_store"))
	b.eachOfC(b.write)
}

// jumpIfZero doubles the bits of x, which drops the sign.
func (b block) jumpIfZero(x operand.Mem, to operand.LabelRef) {
	if r := b.GP64(); b.elem == formula.Float32 {
		b.MOVL(x, r.As32())
		b.ADDL(r.As32(), r.As32())
	} else {
		b.MOVQ(x, r)
		b.ADDQ(r, r)
	}
	b.JZ(to)
}

// eachOfC visits each sum, with its place in C and its index in the row.
func (b block) eachOfC(visit func(sum reg.Register, at operand.Mem, j int)) {
	row := b.GP64()
	b.MOVQ(b.c, row)
	for i, sums := range b.sums {
		if i > 0 {
			b.ADDQ(b.cRow, row)
		}
		for j, sum := range sums {
			visit(sum, b.vector(row, j), j)
		}
	}
}

func (b block) rowOfA(first reg.Register, i int) operand.Mem {
	if i == 0 {
		return operand.Mem{Base: first}
	}
	twos := bits.TrailingZeros(uint(i))
	return operand.Mem{Base: first, Index: b.aOdd[i>>twos], Scale: 1 << twos}
}

func (b block) vector(row reg.Register, j int) operand.Mem {
	return operand.Mem{Base: row, Disp: j * b.perRegister * b.elem.Size}
}

func (b block) atEdge(j int) bool { return b.ragged && j == len(b.sums[0])-1 }

func (b block) read(from operand.Mem, to reg.Register, j int) {
	if b.atEdge(j) {
		b.edge.load(from, to)
	} else {
		b.VMOVUPD(from, to)
	}
}

func (b block) write(from reg.Register, to operand.Mem, j int) {
	if b.atEdge(j) {
		b.edge.store(from, to)
	} else {
		b.VMOVUPD(from, to)
	}
}

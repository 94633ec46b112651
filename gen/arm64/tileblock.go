package arm64

// A block emits one position of a tile: the sums along k, and their way into C.
type block struct {
	*tiler
	scope string
	size  int // of each row, in bytes

	sums  [][]vreg
	row   []vreg // of B or of C
	spare []vreg // at least two
}

// block leaves c at the next column.
func (t *tiler) block(scope string, height, width int) {
	b := block{tiler: t, scope: scope, size: width * t.elem.Size}
	free, vectors := vectorPool(), t.registersFor(width)
	for range height {
		b.sums = append(b.sums, takeSome(&free, vectors))
	}
	b.row = takeSome(&free, vectors)
	b.spare = free

	b.eachRowOfC(func(sums []vreg) {
		b.emit("PRFM (%v), PSTL1KEEP", b.at)
		b.clear(sums...)
	})
	b.sum()
	b.update()
	b.emit("ADD $%d, %v", b.size, b.c)
}

// sum multiplies by a lane, since a load that broadcasts would take a turn in the vector units.
func (b block) sum() {
	b.emit("MOVD %s, %v", b.param("k"), b.k)
	b.emit("MOVD %v, %v", b.aRows, b.aAt)
	b.emit("MOVD %v, %v", b.b, b.at)

	b.label(b.scope + "sum")
	b.load(b.size, b.at, 0, b.row...)
	for i, sums := range b.sums {
		element := b.spare[i%len(b.spare)]
		if i == 0 {
			b.load(b.elem.Size, b.aAt, 0, element)
		} else {
			b.emit("%s (%v)(%v), %v", moves[b.elem.Size], b.aAt, b.aBelow[i-1], element)
		}
		for j, sum := range sums {
			b.applyByFirst(fmlaByLane, sum, b.row[j], element)
		}
	}
	b.emit("ADD %v, %v", b.aCol, b.aAt)
	b.emit("ADD %v, %v", b.bRow, b.at)
	b.emit("SUB $1, %v", b.k)
	b.emit("CBNZ %v, %ssum", b.k, b.scope)
}

func (b block) update() {
	alpha, beta := b.spare[0], b.spare[1]
	onto := func(term func()) {
		b.eachRowOfC(func(sums []vreg) {
			term()
			for j, sum := range sums {
				b.accumulate(b.row[j], alpha, sum)
			}
			b.store(b.size, b.at, 0, b.row...)
		})
	}
	b.broadcast(b.param("alpha"), alpha)
	b.broadcast(b.param("beta"), beta)
	b.emit("FCMP%s $(0.0), %v", letters[b.elem.Size], beta)
	b.emit("BEQ %sfresh", b.scope)
	onto(func() {
		b.load(b.size, b.at, 0, b.row...)
		for _, r := range b.row {
			b.apply(fmul, r, beta, r)
		}
	})
	b.emit("B %sstored", b.scope)
	b.label(b.scope + "fresh")
	onto(func() { b.clear(b.row...) })
	b.label(b.scope + "stored")
}

// eachRowOfC visits each row's sums, with at on its place in C.
func (b block) eachRowOfC(visit func(sums []vreg)) {
	b.emit("MOVD %v, %v", b.c, b.at)
	for i, sums := range b.sums {
		if i > 0 {
			b.emit("ADD %v, %v", b.cRow, b.at)
		}
		visit(sums)
	}
}

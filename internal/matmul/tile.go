package matmul

import (
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// tileShape returns the rows and columns of C that the active backend holds in registers.
func tileShape[T vec.Float]() (height, width int) {
	height, bytes := simdShape(vec.Active)
	if height == 0 {
		return 4, 4 // any shape suits tileGo
	}
	return height, bytes / sizeOf[T]()
}

// panels is the B of a tile, cut into panels of the tile's width. Element (l, j)
// of panel p is data[p·step + l·rowStep + j].
type panels[T vec.Float] struct {
	data          []T
	rowStep, step int
}

// inPlace returns a matrix whose ColStep is 1 as panels.
func inPlace[T vec.Float](b *Matrix[T]) panels[T] {
	_, width := tileShape[T]()
	return panels[T]{b.Data, b.RowStep, width}
}

// maxCall bounds the multiply-adds of one assembly call, which Go cannot preempt,
// to some tens of microseconds. A call takes at least one row of tiles.
const maxCall = 1 << 19

func rowsPerCall(m, n, k, height int) int {
	perRow := n * (k + updateCost)
	if int64(m)*int64(perRow) <= maxCall {
		return m
	}
	return max(1, maxCall/perRow/height) * height
}

// tile sets C ← αAB + βC in the order that gen/formula's Tile lays down. C has a
// ColStep of 1, and is no wider, and A no deeper, than a block of B.
func tile[T vec.Float](alpha T, a *Matrix[T], b panels[T], beta T, c *Matrix[T]) {
	backend := vec.Active
	height, width := tileShape[T]()
	m, n, k := c.Rows, c.Cols, a.Cols
	if !backend.SIMD() {
		tileGo(alpha, a, b, beta, c, width)
		return
	}
	if race.Enabled {
		annotate(a, b, c, width)
	}
	_, _, _ = a.at(m-1, k-1), b.data[(k-1)*b.rowStep+n-1], c.at(m-1, n-1)

	rows := rowsPerCall(m, n+width, k, height)
	for i := 0; i < m; i += rows {
		aPtr, bPtr, cPtr := unsafe.Pointer(a.at(i, 0)), unsafe.Pointer(&b.data[0]), unsafe.Pointer(c.at(i, 0))
		if single[T]() {
			simdTileF32(backend, (*float32)(aPtr), (*float32)(bPtr), (*float32)(cPtr), min(rows, m-i), n, k,
				a.RowStep, a.ColStep, b.rowStep, b.step, c.RowStep, float32(alpha), float32(beta))
		} else {
			simdTile(backend, (*float64)(aPtr), (*float64)(bPtr), (*float64)(cPtr), min(rows, m-i), n, k,
				a.RowStep, a.ColStep, b.rowStep, b.step, c.RowStep, float64(alpha), float64(beta))
		}
	}
}

// tileGo is the twin of the assembly.
func tileGo[T vec.Float](alpha T, a *Matrix[T], b panels[T], beta T, c *Matrix[T], width int) {
	for i := range c.Rows {
		for j := range c.Cols {
			column := b.data[j/width*b.step+j%width:]
			var sum, term T
			for l := range a.Cols {
				sum = fma(*a.at(i, l), column[l*b.rowStep], sum)
			}
			if beta != 0 {
				term = beta * *c.at(i, j)
			}
			*c.at(i, j) = fma(alpha, sum, term)
		}
	}
}

// annotate shows the race detector what a tile reads and writes.
func annotate[T vec.Float](a *Matrix[T], b panels[T], c *Matrix[T], width int) {
	stored := a.stored()
	for i := range stored.Rows {
		race.Read(stored.row(i))
	}
	for j := 0; j < c.Cols; j += width {
		for l := range a.Cols {
			race.Read(b.data[j/width*b.step+l*b.rowStep:][:min(width, c.Cols-j)])
		}
	}
	for i := range c.Rows {
		race.Write(c.row(i))
	}
}

// stored returns x or its transpose, whichever has a ColStep of 1.
func (x *Matrix[T]) stored() Matrix[T] {
	if x.ColStep == 1 {
		return *x
	}
	return x.T()
}

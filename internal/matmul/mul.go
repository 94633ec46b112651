package matmul

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/hybridcg/hybridcg/internal/vec"
)

const (
	// depth is the most terms that a tile sums before it adds them to C. It is part
	// of the result, and so the same on every machine.
	depth = 256

	// updateCost is about what it takes to update an element of C, in multiply-adds.
	updateCost = 16

	// maxCols is the most columns in a block of B, however few its rows.
	maxCols = 2048

	// narrow is the most tiles across C for which a transposed A is not worth packing.
	narrow = 16

	// minPacked is the rows of A from which a large B is worth packing.
	minPacked = 36

	// fewRows is the most rows of A for which a small B is not worth packing.
	fewRows = 128

	// closeRows is the most bytes between rows of a B that counts as small at any depth.
	closeRows = 256

	// tall is the rows of A from which a block of B takes tallBytes.
	tall = 512

	// onStack is the most elements of B that are copied to the stack.
	onStack = 1024

	cacheLine  = 64       // bytes
	firstCache = 32 << 10 // bytes that every SIMD machine has
)

var (
	// blockBytes is the room for a block of B: half of the second cache.
	blockBytes = min(max(cpuid.CPU.Cache.L2, 256<<10), 1<<20) / 2

	// tallBytes is that room where A is tall. AMD's third cache keeps up with a tile,
	// and wider blocks fetch A less often.
	tallBytes = roomForTall()

	// slabBytes is the room for rows of a transposed A that serve several blocks of B.
	slabBytes = 2 << 20
)

func roomForTall() int {
	if cpuid.CPU.VendorID == cpuid.AMD {
		return 1 << 20
	}
	return blockBytes
}

// A Product stands for C ← αAB + βC. C has a ColStep of 1. With β = 0, what it held is ignored.
type Product[T vec.Float] struct {
	Alpha, Beta T
	A, B, C     Matrix[T]
}

// Run updates C, on several goroutines if that pays.
func (p *Product[T]) Run() {
	if workers := p.workers(); workers > 1 {
		p.share(workers)
	} else {
		p.alone()
	}
}

// mul runs a Product whose C may be transposed.
func mul[T vec.Float](alpha T, a, b Matrix[T], beta T, c Matrix[T]) {
	p := Product[T]{alpha, beta, a, b, c}
	if c.ColStep != 1 {
		p.A, p.B, p.C = b.T(), a.T(), c.T()
	}
	p.Run()
}

// alone runs the product on the calling goroutine.
func (p *Product[T]) alone() {
	if p.thin() {
		p.byVectors(p.byColumns())
	} else {
		p.byTiles()
	}
}

// byTiles copies the operands only where that pays. No copy changes the result.
func (p *Product[T]) byTiles() {
	m, n, k := p.C.Rows, p.C.Cols, p.A.Cols
	switch small := k <= depth && m <= fewRows; {
	case small && p.B.ColStep == 1 && k*n <= firstCache/sizeOf[T]() && n <= maxCols:
		tile(p.Alpha, &p.A, inPlace(&p.B), p.Beta, &p.C)
	case small && k*n <= onStack:
		p.byCopyOfB()
	default:
		p.byBlocks()
	}
}

// byCopyOfB transposes a small B on the stack. Go clears all of a buffer, so there are three sizes.
func (p *Product[T]) byCopyOfB() {
	var buffer []T
	switch size := p.B.Rows * p.B.Cols; {
	case size <= onStack/8:
		buffer = make([]T, onStack/8)
	case size <= onStack/2:
		buffer = make([]T, onStack/2)
	default:
		buffer = make([]T, onStack)
	}
	b := RowMajor(buffer, p.B.Rows, p.B.Cols, p.B.Cols)
	assign(&b, &p.B)
	tile(p.Alpha, &p.A, inPlace(&b), p.Beta, &p.C)
}

// byBlocks keeps a block of B in the second cache, and runs a few rows of A at a
// time, which stay in the first, across it.
func (p *Product[T]) byBlocks() {
	w := getWorkspace()
	defer workspaces.Put(w)
	m, n, k := p.C.Rows, p.C.Cols, p.A.Cols
	height, width := tileShape[T]()
	rows, cols := m, blockCols[T](m, n, k)
	packB := p.B.ColStep != 1 || m > fewRows || m >= minPacked && p.B.RowStep*sizeOf[T]() > closeRows

	// The columns of a transposed A are far apart, and may compete for a few sets of the cache.
	packA := p.A.ColStep != 1 && n > narrow*width
	if packA && cols < n {
		rows = evenParts(m, height, slabBytes/sizeOf[T]()/depth/height)
	} else if packA {
		rows = evenParts(m, height, blockBytes/2/sizeOf[T]()/min(k, depth)/height)
	}

	var strips, b panels[T]
	for l, beta := 0, p.Beta; l < k; l, beta = l+depth, 1 {
		for i := 0; i < m; i += rows {
			a := p.A.part(i, l, rows, depth)
			if packA {
				strips = pack(&w.a, a.T(), height)
			}
			for j := 0; j < n; j += cols {
				block, c := p.B.part(l, j, depth, cols), p.C.part(i, j, rows, cols)
				if !packB {
					b = inPlace(&block)
				} else if i == 0 || cols < n {
					b = pack(&w.b, block, width)
				}
				if packA {
					tileStrips(p.Alpha, strips, a.Cols, b, beta, &c)
				} else {
					tile(p.Alpha, &a, b, beta, &c)
				}
			}
		}
	}
}

// blockCols returns the columns in a block of B.
func blockCols[T vec.Float](m, n, k int) int {
	_, width := tileShape[T]()
	bytes := blockBytes
	if m >= tall {
		bytes = tallBytes
	}
	return evenParts(n, width, min(maxCols, bytes/sizeOf[T]()/min(k, depth))/width)
}

// evenParts returns the size of the fewest like parts of n that hold at most the given whole units.
func evenParts(n, unit, units int) int {
	parts := (n-1)/(units*unit) + 1
	return roundUp((n-1)/parts+1, unit)
}

// tileStrips is tile for an A of k columns whose transpose is packed to the tile's height.
func tileStrips[T vec.Float](alpha T, a panels[T], k int, b panels[T], beta T, c *Matrix[T]) {
	height, _ := tileShape[T]()
	for i, at := 0, 0; i < c.Rows; i, at = i+height, at+a.step {
		part := c.rows(i, i+height)
		strip := Matrix[T]{a.data[at:], part.Rows, k, 1, a.rowStep}
		tile(alpha, &strip, b, beta, &part)
	}
}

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

	cacheLine  = 64       // bytes
	firstCache = 32 << 10 // bytes that every SIMD machine has
)

// blockBytes is the room for a block of B: half of the second cache.
var blockBytes = min(max(cpuid.CPU.Cache.L2, 256<<10), 1<<20) / 2

// Mul sets C ← αAB + βC. With β = 0 it ignores what C held.
func Mul[T vec.Float](alpha T, a, b Matrix[T], beta T, c Matrix[T]) {
	if c.ColStep != 1 {
		a, b, c = b.T(), a.T(), c.T()
	}
	p := product[T]{alpha, beta, a, b, c}
	if workers := p.workers(); workers > 1 {
		p.share(workers)
	} else {
		p.alone()
	}
}

// A product is a call of Mul whose C has a ColStep of 1.
type product[T vec.Float] struct {
	alpha, beta T
	a, b, c     Matrix[T]
}

// alone runs the product on the calling goroutine.
func (p *product[T]) alone() {
	if p.thin() {
		p.byVectors(p.byColumns())
	} else {
		p.byTiles()
	}
}

// byTiles keeps a block of B in the second cache, and runs a few rows of A at a
// time, which stay in the first, across it.
func (p *product[T]) byTiles() {
	m, n, k := p.c.Rows, p.c.Cols, p.a.Cols
	height, width := tileShape[T]()
	if k <= depth && p.b.ColStep == 1 && k*n*sizeOf[T]() <= firstCache && n <= 8*depth {
		tile(p.alpha, &p.a, inPlace(&p.b), p.beta, &p.c)
		return
	}
	if k*roundUp(n, width) <= onStack && k <= depth {
		var buffer [onStack]T
		tile(p.alpha, &p.a, pack(buffer[:], p.b), p.beta, &p.c)
		return
	}

	w := getWorkspace()
	defer workspaces.Put(w)
	widest := blockBytes / sizeOf[T]() / depth / width * width
	blocks := (n + widest - 1) / widest
	cols := roundUp((n+blocks-1)/blocks, width)
	for j := 0; j < n; j += cols {
		c, beta := p.c.part(0, j, m, cols), p.beta
		for l := 0; l < k; l += depth {
			a, block := p.a.part(0, l, m, depth), p.b.part(l, j, depth, cols)
			b := inPlace(&block)
			if block.ColStep != 1 || m > height && block.RowStep > width {
				b = pack(room[T](w.b), block)
			}
			if a.ColStep == 1 || c.Cols <= 2*width {
				tile(p.alpha, &a, b, beta, &c)
			} else {
				tileTransposed(room[T](w.a), p.alpha, &a, b, beta, &c)
			}
			beta = 1
		}
	}
}

// tileTransposed is tile for an A whose columns are contiguous. They are far apart
// and may compete for a few sets of the cache, so it copies them side by side.
func tileTransposed[T vec.Float](buffer []T, alpha T, a *Matrix[T], b panels[T], beta T, c *Matrix[T]) {
	rows := stripBytes / sizeOf[T]()
	for i := 0; i < c.Rows; i += rows {
		strip, part := copyOf(buffer, rows, a.rows(i, i+rows).T()).T(), c.rows(i, i+rows)
		tile(alpha, &strip, b, beta, &part)
	}
}

package matmul

import (
	"sync"
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// onStack is the most elements that a routine copies to its stack.
const onStack = 1536

// stripBytes is the height of a strip of a transposed A. It is whole tiles of every
// shape, and an odd number of cache lines, which spreads the columns over all sets.
const stripBytes = 3 * cacheLine

// A workspace has room for a strip of A and a block of B, each from the start of a cache line.
type workspace struct{ a, b []float64 }

var workspaces = sync.Pool{New: func() any {
	return &workspace{vec.Alloc(1, depth*stripBytes/8)[0], vec.Alloc(1, blockBytes/8)[0]}
}}

func getWorkspace() *workspace { return workspaces.Get().(*workspace) }

// room returns the memory of x as elements of T.
func room[T vec.Float](x []float64) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&x[0])), 8*len(x)/sizeOf[T]())
}

// pack copies b to buffer, so that a tile reads each panel as one stream.
func pack[T vec.Float](buffer []T, b Matrix[T]) panels[T] {
	_, width := tileShape[T]()
	step := b.Rows * width
	if b.ColStep != 1 {
		for j := 0; j < b.Cols; j += width {
			copyOf(buffer[j*b.Rows:], width, b.part(0, j, b.Rows, width))
		}
		return panels[T]{buffer, width, step}
	}
	for l := range b.Rows {
		row := b.row(l)
		for j, at := 0, l*width; j < len(row); j, at = j+width, at+step {
			copy(buffer[at:at+width], row[j:])
		}
	}
	return panels[T]{buffer, width, step}
}

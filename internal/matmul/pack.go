package matmul

import (
	"sync"
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A workspace has room for copies of A and B. Each grows as needed.
type workspace struct{ a, b []float64 }

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

func getWorkspace() *workspace { return workspaces.Get().(*workspace) }

// reserve returns n elements of memory, from the start of a cache line.
func reserve[T vec.Float](memory *[]float64, n int) []T {
	if words := (n*sizeOf[T]() + 7) / 8; words > len(*memory) {
		*memory = vec.Alloc(1, max(words, min(2*len(*memory), slabBytes/8)))[0]
	}
	return room[T](*memory)[:n]
}

// room returns the memory of x as elements of T.
func room[T vec.Float](x []float64) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&x[0])), 8*len(x)/sizeOf[T]())
}

// run is how many elements pack moves at once.
const run = 8

// band is how many rows pack reads side by side: few enough for the prefetcher to follow.
const band = 16

// pack copies x to panels of the given width, each of which a tile reads as one stream.
func pack[T vec.Float](memory *[]float64, x Matrix[T], width int) panels[T] {
	// The extra line spreads a row over the sets of the cache, and takes what deal spills.
	step := x.Rows*width + cacheLine/sizeOf[T]()
	buffer := reserve[T](memory, (x.Cols+width-1)/width*step)
	if x.ColStep != 1 {
		for j, at := 0, 0; j < x.Cols; j, at = j+width, at+step {
			part := x.part(0, j, x.Rows, width)
			panel := RowMajor(buffer[at:], part.Rows, part.Cols, width)
			assign(&panel, &part)
		}
	} else {
		for l := 0; l < x.Rows; l += band {
			rows := x.rows(l, l+band)
			deal(buffer[l*width:], step, &rows, width)
		}
	}
	return panels[T]{buffer, width, step}
}

// deal copies some rows to panels that are step apart in dst. A row's last run may spill
// into the next row, so it goes first, and the caller deals the rows in order.
func deal[T vec.Float](dst []T, step int, x *Matrix[T], width int) {
	j, at, reach := 0, 0, roundUp(width, run)
	for ; j+reach <= x.Cols; j, at = j+width, at+step {
		for i := reach - run; i >= 0; i -= run {
			copyRuns(dst[at+i:], width, x.Data[j+i:], x.RowStep, x.Rows)
		}
	}
	for ; j < x.Cols; j, at = j+width, at+step {
		for l := range x.Rows {
			copy(dst[at+l*width:][:width], x.row(l)[j:])
		}
	}
}

// copyRuns checks the bounds of its last run only.
func copyRuns[T vec.Float](dst []T, dstStep int, src []T, srcStep, runs int) {
	_, _ = dst[(runs-1)*dstStep+run-1], src[(runs-1)*srcStep+run-1]
	to, from, size := unsafe.Pointer(&dst[0]), unsafe.Pointer(&src[0]), sizeOf[T]()
	for i := range runs {
		// Go moves 16 bytes through a register, and more by way of the stack or a call.
		d, s := unsafe.Add(to, i*dstStep*size), unsafe.Add(from, i*srcStep*size)
		if single[T]() {
			d, s := (*[2][16]byte)(d), (*[2][16]byte)(s)
			d[0] = s[0]
			d[1] = s[1]
		} else {
			d, s := (*[4][16]byte)(d), (*[4][16]byte)(s)
			d[0] = s[0]
			d[1] = s[1]
			d[2] = s[2]
			d[3] = s[3]
		}
	}
}

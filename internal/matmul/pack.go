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

// run is how many elements pack moves at once. Go copies so few without a call.
const run = 8

// padded returns the room that a row of a packed panel takes.
func padded(width int) int { return roundUp(width, run) }

// pack copies x to panels of the given width, each of which a tile reads as one stream.
func pack[T vec.Float](memory *[]float64, x Matrix[T], width int) panels[T] {
	rowStep := padded(width)
	step := x.Rows*rowStep + cacheLine/sizeOf[T]() // the extra line spreads a row over the sets of the cache
	buffer := reserve[T](memory, (x.Cols+width-1)/width*step)
	if x.ColStep != 1 {
		for j, at := 0, 0; j < x.Cols; j, at = j+width, at+step {
			part := x.part(0, j, x.Rows, width)
			panel := RowMajor(buffer[at:], part.Rows, part.Cols, rowStep)
			assign(&panel, &part)
		}
	} else {
		for l := range x.Rows {
			deal(buffer[l*rowStep:], step, x.row(l), width)
		}
	}
	return panels[T]{buffer, rowStep, step}
}

// deal copies each width of elements in row to the next step of dst. It may fill the padding too.
func deal[T vec.Float](dst []T, step int, row []T, width int) {
	j, at, whole := 0, 0, padded(width)
	for ; j+whole <= len(row); j, at = j+width, at+step {
		for i := 0; i < width; i += run {
			elements := [run]T(row[j+i : j+i+run])
			*(*[run]T)(dst[at+i : at+i+run]) = elements
		}
	}
	for ; j < len(row); j, at = j+width, at+step {
		copy(dst[at:at+width], row[j:])
	}
}

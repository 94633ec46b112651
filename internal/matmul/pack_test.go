package matmul

import (
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// The widths cover the tiles of backends that this machine may lack.
func TestPackAtEveryWidth(t *testing.T) {
	t.Run("float64", packAtEveryWidth[float64])
	t.Run("float32", packAtEveryWidth[float32])
}

func packAtEveryWidth[T vec.Float](t *testing.T) {
	from := newArena[T](t, 1, 8000)
	for _, width := range []int{4, 6, 8, 12, 16, 24, 48} {
		for _, rows := range []int{1, band, 2*band + 1} {
			for cols := 1; cols <= 2*width+run; cols++ {
				for bits := range 8 {
					var memory []float64
					x := from.matrix(rows, cols, layoutOf(bits))
					p := pack(&memory, x, width)
					for at := range rows * cols {
						if l, j := at/cols, at%cols; p.data[j/width*p.step+l*p.rowStep+j%width] != *x.at(l, j) {
							t.Fatalf("%d×%d, %+v, width %d: element (%d, %d) is wrong", rows, cols, layoutOf(bits), width, l, j)
						}
					}
				}
			}
		}
	}
}

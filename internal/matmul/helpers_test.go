package matmul

import (
	"math"
	"runtime/debug"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// inBothPrecisions runs two instances of a generic test on each backend.
func inBothPrecisions(t *testing.T, backends []vec.Backend, double, single func(*testing.T)) {
	vectest.Each(t, backends, func(t *testing.T, _ vec.Backend) {
		t.Run("float64", double)
		t.Run("float32", single)
	})
}

// shrinkBlocks brings the edges of blocks within reach of small matrices.
func shrinkBlocks(t *testing.T) {
	block, wide, slab := blockBytes, tallBytes, slabBytes
	t.Cleanup(func() { blockBytes, tallBytes, slabBytes = block, wide, slab })
	blockBytes, tallBytes, slabBytes = 48<<10, 96<<10, 32<<10
}

// A layout says how a matrix lies in its arena.
type layout struct {
	transposed bool
	gap        int  // between rows
	atEnd      bool // it ends at the guard page, or else starts at the other
}

// layoutOf deals out layouts by three bits of a number.
func layoutOf(bits int) layout { return layout{bits&1 != 0, bits & 2 / 2 * 3, bits&4 == 0} }

// An arena is memory between guard pages, for one matrix at a time.
type arena[T vec.Float] struct {
	memory []T
	values []float64
}

func newArena[T vec.Float](t *testing.T, seed uint64, size int) arena[T] {
	debug.SetPanicOnFault(true) // for the test's own goroutine
	return arena[T]{vectest.Guarded[T](t, size), vectest.Random(seed, size)}
}

// matrix returns a random matrix that has NaN in its gaps.
func (a arena[T]) matrix(rows, cols int, l layout) Matrix[T] {
	if l.transposed {
		l.transposed = false
		return a.matrix(cols, rows, l).T()
	}
	ld := cols + l.gap
	size := (rows-1)*ld + cols
	data := a.memory[:size:size]
	if l.atEnd {
		data = a.memory[len(a.memory)-size:]
	}
	for i := range data {
		if data[i] = T(a.values[i]); l.gap > 0 && i%ld >= cols {
			data[i] = T(math.NaN())
		}
	}
	return RowMajor(data, rows, cols, ld)
}

func (x Matrix[T]) clone() Matrix[T] {
	x.Data = append([]T(nil), x.Data...)
	return x
}

// each sets every element of x.
func (x Matrix[T]) each(value func(i, j int) T) {
	for i := range x.Rows {
		for j := range x.Cols {
			*x.at(i, j) = value(i, j)
		}
	}
}

// differ returns the first index at which the memory of two matrices, gaps included,
// differs by more than the tolerance, or −1. A tolerance of 0 compares bits.
func differ[T vec.Float](got, want Matrix[T], tolerance float64) int {
	for i := range got.Data {
		if x, y := float64(got.Data[i]), float64(want.Data[i]); vectest.Bits(x) != vectest.Bits(y) && !(math.Abs(x-y) < tolerance) {
			return i
		}
	}
	return -1
}

// rounding bounds the error of sums of some hundred terms near 1.
func rounding[T vec.Float]() float64 {
	if single[T]() {
		return 5e-4
	}
	return 1e-12
}

// byDefinition is a Product in the order that tiles promise.
func byDefinition[T vec.Float](p Product[T]) {
	p.C.each(func(i, j int) T {
		c, beta := *p.C.at(i, j), p.Beta
		for from := 0; from < p.A.Cols; from, beta = from+depth, 1 {
			var sum, term T
			for l := from; l < min(from+depth, p.A.Cols); l++ {
				sum = fma(*p.A.at(i, l), *p.B.at(l, j), sum)
			}
			if beta != 0 {
				term = beta * c
			}
			c = fma(p.Alpha, sum, term)
		}
		return c
	})
}

package matmul

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// products makes the operands of one Product at a time.
type products[T vec.Float] struct {
	a, b, c arena[T]
	*rand.Rand
}

func newProducts[T vec.Float](t *testing.T, size int) products[T] {
	return products[T]{newArena[T](t, 1, size), newArena[T](t, 2, size), newArena[T](t, 3, size), rand.New(rand.NewPCG(4, 5))}
}

// draw picks the layouts and β. Where that is 0, C holds NaN.
func (f products[T]) draw(m, n, k int) (p Product[T], name string) {
	a, b, c := layoutOf(f.IntN(8)), layoutOf(f.IntN(8)), layoutOf(f.IntN(8)&^1)
	p = Product[T]{-0.7, []T{0, 1, 0.3}[f.IntN(3)], f.a.matrix(m, k, a), f.b.matrix(k, n, b), f.c.matrix(m, n, c)}
	if p.Beta == 0 {
		p.C.each(func(_, _ int) T { return T(math.NaN()) })
	}
	return p, fmt.Sprintf("%d×%d×%d, β = %v, layouts %+v %+v %+v", m, n, k, p.Beta, a, b, c)
}

// check runs a product beside its definition. Only a thin one sums in another order.
func (f products[T]) check(t *testing.T, m, n, k int) {
	p, name := f.draw(m, n, k)
	want, tolerance := p, 0.0
	want.C = p.C.clone()
	byDefinition(want)
	if p.thin() {
		tolerance = rounding[T]()
	}
	if fault := vectest.Panic(p.Run); fault != "" {
		t.Fatalf("%s: %s", name, fault)
	}
	if i := differ(p.C, want.C, tolerance); i >= 0 {
		t.Fatalf("%s: C has %v at %d, want %v", name, p.C.Data[i], i, want.C.Data[i])
	}
}

func TestEveryEdgeOfTheTile(t *testing.T) {
	inBothPrecisions(t, vectest.Fused, everyEdgeOfTheTile[float64], everyEdgeOfTheTile[float32])
}

func everyEdgeOfTheTile[T vec.Float](t *testing.T) {
	f := newProducts[T](t, 4000)
	height, width := tileShape[T]()
	for m := 1; m <= 2*height+1; m++ {
		for n := 1; n <= 2*width+1; n++ {
			for _, k := range []int{1, 2, 3, 4, 5, 9} {
				f.check(t, m, n, k)
			}
		}
	}
}

func TestEveryEdgeOfTheBlocks(t *testing.T) {
	shrinkBlocks(t)
	inBothPrecisions(t, vectest.Fused, everyEdgeOfTheBlocks[float64], everyEdgeOfTheBlocks[float32])
}

func everyEdgeOfTheBlocks[T vec.Float](t *testing.T) {
	f := newProducts[T](t, 220_000)
	height, width := tileShape[T]()
	cols := blockBytes / sizeOf[T]() / depth / width * width
	rows := slabBytes / sizeOf[T]() / depth / height * height
	edges := [][3]int{
		{height, width, depth}, {height, 2 * cols, 2 * depth}, {rows, cols, depth}, {rows, narrow * width, depth},
		{fewRows, width, 8}, {tall, 2 * width, 40}, {3, maxCols, 2}, {9, 64, firstCache / sizeOf[T]() / 64},
		{minPacked, cols, depth}, {5, 8, onStack / 64}, {5, 16, onStack / 32}, {5, 32, onStack / 32},
		{2, chunk, 16}, {chunk, 2, 16}, {2, 2, chunk}, {4, 9, 2 * chunk},
		{minPacked, closeRows / sizeOf[T](), depth}, {8, 20, 48}, {12, 4, 48}, {40, 16 / sizeOf[T](), 48},
	}
	repeats := 3
	if testing.Short() || !vec.Active.SIMD() {
		repeats = 1
	}
	for range 3 * (repeats - 1) {
		f.check(t, tall, 2*cols+1, depth+1) // more than one of the wider blocks
	}
	for _, e := range edges {
		for i := range 27 * repeats {
			if repeats > 1 || i%4 == 0 {
				f.check(t, e[0]+i%3-1, e[1]+i/3%3-1, e[2]+i/9%3-1)
			}
		}
	}
}

func TestBitsDependOnNeitherThreadsNorBackend(t *testing.T) {
	if vec.Active == vec.Unfused {
		t.Skip("go: without fused multiply-add, this CPU cannot make the reference")
	}
	t.Run("float64", bitsAreFixed[float64])
	t.Run("float32", bitsAreFixed[float32])
}

func bitsAreFixed[T vec.Float](t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	f := newProducts[T](t, 1<<20)
	for _, s := range [][3]int{{201, 203, 300}, {3000, 10, 270}, {9, 2000, 300}, {1, 1700, 530}, {1700, 1, 530}, {3, 1100, 530}, {1, 1, 600_000 / 4}} {
		for range 2 {
			p, name := f.draw(s[0], s[1], s[2])
			before, want := p.C, p.C.clone()
			p.C = want
			p.alone()
			backends := vectest.SIMD
			if p.thin() {
				backends = vectest.Fused // the tile's twin is slow, and has met its definition
			}
			vectest.Each(t, backends, func(t *testing.T, _ vec.Backend) {
				for _, workers := range []int{1, 2, 7} {
					p.C = before.clone()
					if p.share(workers); differ(p.C, want, 0) >= 0 {
						t.Errorf("%s differs on %d workers", name, workers)
					}
				}
			})
		}
	}
}

func TestOnlyLargeProductsAreShared(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for n, want := range map[int]int{64: 1, 1000: 8} {
		square := Matrix[float64]{Rows: n, Cols: n}
		if got := (&Product[float64]{A: square, B: square, C: square}).workers(); got != want {
			t.Errorf("n = %d gets %d workers, want %d", n, got, want)
		}
	}
}

func TestConcurrentProducts(t *testing.T) {
	var callers sync.WaitGroup
	for i := range 8 {
		p, name := newProducts[float64](t, 30_000).draw(20+i, 40+i, 270)
		want := p
		want.C = p.C.clone()
		byDefinition(want)
		callers.Add(1)
		go func(before Matrix[float64]) {
			defer callers.Done()
			for range 10 {
				p.C = before.clone()
				if p.share(1 + i%3); differ(p.C, want.C, 0) >= 0 {
					t.Errorf("%s differs", name)
				}
			}
		}(p.C)
	}
	callers.Wait()
}

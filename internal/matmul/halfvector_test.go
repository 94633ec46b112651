package matmul

import (
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// Each routine takes B and C of one column, and returns its result and what that should be.
func vectorRoutines[T vec.Float]() map[string]func(triangleCase[T]) (got, want Matrix[T]) {
	return map[string]func(triangleCase[T]) (got, want Matrix[T]){
		"MulVec": func(x triangleCase[T]) (_, _ Matrix[T]) {
			want := x.b.clone()
			byDefinition(Product[T]{1, 0, x.t.whole(false), x.b, want})
			x.t.MulVec(x.b.Data, x.b.RowStep)
			return x.b, want
		},
		"SolveVec": func(x triangleCase[T]) (_, _ Matrix[T]) {
			want := x.b.clone()
			byDefinition(Product[T]{1, 0, x.t.whole(false), want, x.b})
			if x.b.RowStep == 1 {
				SolveVec(x.t, x.b.Data)
			} else {
				x.t.SolveVec(x.b.Data, x.b.RowStep)
			}
			return x.b, want
		},
		"MulSymmetricVec": func(x triangleCase[T]) (_, _ Matrix[T]) {
			if x.t = x.t.withDiagonal(); x.t.ColStep != 1 {
				x.t = x.t.T()
			}
			want := x.c.clone()
			byDefinition(Product[T]{-0.7, 0.3, x.t.whole(true), x.b, want})
			MulSymmetricVec(-0.7, &x.t, x.b.Data, x.b.RowStep, 0.3, x.c.Data, x.c.RowStep)
			return x.c, want
		},
	}
}

func TestTrianglesOnVectors(t *testing.T) {
	inBothPrecisions(t, vectest.Fused, trianglesOnVectors[float64], trianglesOnVectors[float32])
}

func trianglesOnVectors[T vec.Float](t *testing.T) {
	f, stride := newProducts[T](t, 12_000), 1
	if testing.Short() {
		stride = 13
	}
	for _, n := range []int{1, 2, 3, 4, 5, 6, 7, leaf, leaf + 1, 2*leaf + 3, plainOrder, plainOrder + 1, 2*plainOrder + 5} {
		for name, routine := range vectorRoutines[T]() {
			for bits := 0; bits < 256; bits += stride + n/leaf*2 {
				got, want := routine(f.drawTriangle(n, 1, bits))
				if at := differ(got, want, rounding[T]()); at >= 0 {
					t.Fatalf("%s, n = %d, case %08b: %v at %d, want %v", name, n, bits, got.Data[at], at, want.Data[at])
				}
			}
		}
	}
}

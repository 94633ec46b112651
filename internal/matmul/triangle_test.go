package matmul

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

func (t Triangle[T]) refersTo(i, j int) bool {
	lo, hi := t.span(i)
	return lo <= j && j < hi || i == j && !t.Unit
}

// whole returns the triangular matrix, or the symmetric one, that t stands for.
func (t Triangle[T]) whole(symmetric bool) Matrix[T] {
	x := RowMajor(make([]T, t.Rows*t.Rows), t.Rows, t.Rows, t.Rows)
	x.each(func(i, j int) T {
		switch {
		case t.refersTo(i, j):
			return *t.at(i, j)
		case i == j:
			return 1
		case symmetric:
			return *t.at(j, i)
		}
		return 0
	})
	return x
}

// A triangleCase has a well-conditioned n×n triangle, with NaN in the rest, and two n×k matrices of one layout.
type triangleCase[T vec.Float] struct {
	t    Triangle[T]
	b, c Matrix[T]
}

// Each routine returns its result and what that should be.
func triangleRoutines[T vec.Float]() map[string]func(triangleCase[T]) (got, want Matrix[T]) {
	const alpha, beta = -0.7, 0.3
	return map[string]func(triangleCase[T]) (got, want Matrix[T]){
		"MulTriangle": func(x triangleCase[T]) (_, _ Matrix[T]) {
			want := x.b.clone()
			byDefinition(Product[T]{alpha, 0, x.t.whole(false), x.b, want})
			MulTriangle(alpha, x.t, x.b)
			return x.b, want
		},
		"Solve": func(x triangleCase[T]) (_, _ Matrix[T]) {
			want := x.b.clone()
			byDefinition(Product[T]{1 / alpha, 0, x.t.whole(false), want, x.b})
			Solve(alpha, x.t, x.b)
			return x.b, want
		},
		"MulSymmetric": func(x triangleCase[T]) (_, _ Matrix[T]) {
			x.t = x.t.withDiagonal()
			want := x.c.clone()
			byDefinition(Product[T]{alpha, beta, x.t.whole(true), x.b, want})
			MulSymmetric(alpha, x.t, x.b, beta, x.c)
			return x.c, want
		},
		"MulInto": func(x triangleCase[T]) (_, _ Matrix[T]) {
			if x.t = x.t.withDiagonal(); x.t.ColStep != 1 {
				x.t = x.t.T()
			}
			x.t.each(func(i, j int) T { return T(i-2*j%7) / 64 })
			want, all := x.t.clone(), x.t.clone()
			byDefinition(Product[T]{alpha, beta, x.b, x.c.T(), all})
			want.each(func(i, j int) T {
				if x.t.refersTo(i, j) {
					return *all.at(i, j)
				}
				return *want.at(i, j)
			})
			MulInto(alpha, x.b, x.c.T(), beta, x.t)
			return x.t.Matrix, want
		},
	}
}

func (t Triangle[T]) withDiagonal() Triangle[T] {
	t.Unit = false
	for i := range t.Rows {
		*t.at(i, i) = T(i%3) - 0.5
	}
	return t
}

func TestTriangles(t *testing.T) {
	t.Run("float64", triangles[float64])
	t.Run("float32", triangles[float32])
}

// triangles also checks that every backend gives the bits of the first.
func triangles[T vec.Float](t *testing.T) {
	orders := []int{1, 2, leaf - 1, leaf, leaf + 1, 2 * leaf, 2*leaf + 1, corner, corner + 1, 2 * corner, 2*corner + 1, 101}
	first := map[string]Matrix[T]{}
	vectest.Each(t, vectest.Fused, func(t *testing.T, _ vec.Backend) {
		f := newProducts[T](t, 60_000)
		for _, n := range orders {
			for _, k := range []int{1, 3, 4, 5, 25, 97, chunk + 1} {
				if n*k > 3500 && (n > 2*leaf+1 || testing.Short()) && (n != 2*corner+1 || k != 97) {
					continue
				}
				for name, routine := range triangleRoutines[T]() {
					for i := range 4 {
						bits := i | rand.New(rand.NewPCG(uint64(n), uint64(4*k+i))).IntN(64)<<2
						name := fmt.Sprintf("%s, %d×%d, case %08b", name, n, k, bits)
						got, want := routine(f.drawTriangle(n, k, bits))
						if at := differ(got, want, rounding[T]()); at >= 0 {
							t.Fatalf("%s: %v at %d, want %v", name, got.Data[at], at, want.Data[at])
						}
						if _, seen := first[name]; !seen {
							first[name] = got.clone()
						} else if differ(got, first[name], 0) >= 0 {
							t.Fatalf("%s: the bits depend on the backend", name)
						}
					}
				}
			}
		}
	})
}

func (f products[T]) drawTriangle(n, k, bits int) triangleCase[T] {
	t := Triangle[T]{f.a.matrix(n, n, layoutOf(bits>>5)), bits&1 != 0, bits&16 != 0}
	t.each(func(i, j int) T {
		switch {
		case !t.refersTo(i, j):
			return T(math.NaN())
		case i == j:
			return 2 + *t.at(i, j)
		}
		return *t.at(i, j) / T(n)
	})
	return triangleCase[T]{t, f.b.matrix(n, k, layoutOf(bits>>1)), f.c.matrix(n, k, layoutOf(bits>>1))}
}

func TestFiniteSeesEveryElementAndNoGap(t *testing.T) {
	inBothPrecisions(t, vectest.Fused, finiteSeesAll[float64], finiteSeesAll[float32])
}

func finiteSeesAll[T vec.Float](t *testing.T) {
	a := newArena[T](t, 1, 10_000)
	for _, s := range [][2]int{{1, 1}, {1, chunk + 1}, {7, 5}, {66, 3}, {2, chunk + 2}} {
		for bits := range 8 {
			x := a.matrix(s[0], s[1], layoutOf(bits))
			if !x.Finite() {
				t.Fatalf("%v, layout %d: a gap counts", s, bits)
			}
			x.each(func(i, j int) T {
				if *x.at(i, j) = T(vectest.Specials[(i+j)%3]); x.Finite() {
					t.Fatalf("%v, layout %d: %v at %d, %d is missed", s, bits, *x.at(i, j), i, j)
				}
				return math.MaxFloat32
			})
		}
	}
}

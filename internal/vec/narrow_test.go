package vec_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

func converted[To, From vec.Float](dst []To, src []From) []To {
	for i, x := range src {
		dst[i] = To(x)
	}
	return dst[:len(src)]
}

func widened(v []float32) []float64 { return converted(make([]float64, len(v)), v) }

// checkNarrowKernels compares each with its float64 form on rounded data. Its
// float32 vectors are those that place returns.
func checkNarrowKernels(t *testing.T, b vec.Backend, place func(which, n int) []float32) {
	for _, n := range lengths() {
		d, g, gPrev := vectest.Random(1, n), vectest.Random(2, n), vectest.Random(3, n)
		copy(d[n/2:], append([]float64{1e-42, 1e-60, 1e60}, vectest.Specials...))
		got, want := [][]float32{place(0, n), place(1, n)}, vec.Alloc(2, n)
		b.PairNarrow(got[0], got[1], d, g, gPrev, first, second)
		b.Pair(want[0], want[1], d, g, gPrev, first, second)
		for j := range got {
			if i := vectest.Differ(widened(got[j]), widened(converted(make([]float32, n), want[j]))); i >= 0 {
				t.Fatalf("PairNarrow, n = %d: vector %d has %v at %d, want %v", n, j, got[j][i], i, want[j][i])
			}
		}
	}
	for j, narrow := range []func([]float32, int, []float64, []float64, float64){b.MulVecNarrow, b.MulTransVecNarrow} {
		for _, s := range shapes() {
			v := s.random()
			a := converted(place(0, len(v[0])), v[0])
			v[0] = widened(a)
			want := matrixTable[j].outcome(b, s, v)
			narrow(a, s.lda, v[1], v[2], first)
			if diff := (outcome{vectors: v}).diff(want); diff != "" {
				t.Fatalf("%sNarrow, %+v: %s", matrixTable[j].name, s, diff)
			}
		}
	}
}

func TestNarrowKernelsOnlyRoundTheirStorage(t *testing.T) {
	vectest.Each(t, vectest.All, func(t *testing.T, b vec.Backend) {
		checkNarrowKernels(t, b, func(_, n int) []float32 { return make([]float32, n+n%16)[n%16:] })
	})
}

func TestStretchIsWithinATenthOfTheRoot(t *testing.T) {
	const n = 4000
	z, ones, p, q := make([]float64, n), slices.Repeat([]float64{1}, n), vectest.Random(1, n), vectest.Random(2, n)
	for i := range p {
		p[i], q[i] = math.Exp(100*math.Tanh(p[i])), math.Exp(100*math.Tanh(q[i]))
	}
	vec.Active.ApplyDiagonal(z, ones, ones, p, q, 1)
	for i := range z {
		if want := math.Sqrt(p[i] / q[i]); !(math.Abs(z[i]/want-1) < 0.1) {
			t.Fatalf("√(%v/%v) is %v, want %v", p[i], q[i], z[i], want)
		}
	}
}

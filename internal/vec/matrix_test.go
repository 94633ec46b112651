package vec_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// A matrixKernel adds a term to an element of A, u or v for each element of A.
type matrixKernel struct {
	name   string
	call   func(b vec.Backend, a []float64, lda int, u, v []float64, alpha float64)
	output int // 0, 1 or 2 for A, u or v
	term   func(aij, ui, vj number) number
}

var matrixTable = []matrixKernel{
	{"MulVec", vec.Backend.MulVec, 1, func(aij, _, vj number) number { return mul(aij, vj) }},
	{"MulTransVec", vec.Backend.MulTransVec, 2, func(aij, ui, _ number) number { return mul(aij, ui) }},
	{"RankOne", vec.Backend.RankOne, 0, func(_, ui, vj number) number { return mul(ui, vj) }},
}

func eachMatrixKernel(t *testing.T, backends []vec.Backend, test func(*testing.T, vec.Backend, matrixKernel)) {
	vectest.Each(t, backends, func(t *testing.T, b vec.Backend) {
		for _, k := range matrixTable {
			t.Run(k.name, func(t *testing.T) { test(t, b, k) })
		}
	})
}

type shape struct{ m, n, lda int }

// tiledShapes take several assembly calls.
var tiledShapes = []shape{{vec.Block + 7, 1, 1}, {vec.Block/10 + 7, 11, 13}, {11, vec.Block/4 + 5, vec.Block/4 + 6}, {1, vec.Block + 1, vec.Block + 1}}

// shapes takes every height of a pass with every tail of a row.
func shapes() []shape {
	all := slices.Clone(tiledShapes)
	for m := 1; m < 24; m += quick(7, 1) {
		for n := 1; n < widest+8; n += quick(5, 1) {
			all = append(all, shape{m, n, n + (m+n)%3})
		}
	}
	return all
}

// random returns A, u and v. The gaps between rows hold NaN, which would show in any result.
func (s shape) random() vectors {
	a := vectest.Random(1, (s.m-1)*s.lda+s.n)
	for i := range a {
		if i%s.lda >= s.n {
			a[i] = math.NaN()
		}
	}
	return vectors{a, vectest.Random(2, s.m), vectest.Random(3, s.n)}
}

func (k matrixKernel) outcome(b vec.Backend, s shape, v vectors) outcome {
	v = v.clone()
	k.call(b, v[0], s.lda, v[1], v[2], first)
	return outcome{vectors: v}
}

func TestMatrixKernelsWithinErrorBound(t *testing.T) {
	eachMatrixKernel(t, []vec.Backend{vec.Go}, func(t *testing.T, b vec.Backend, k matrixKernel) {
		for _, s := range append([]shape{{1, 1, 1}, {2, 3, 5}, {15, 63, 64}}, tiledShapes[:quick(0, len(tiledShapes))]...) {
			in := s.random()
			terms := map[int][]number{}
			for i, ui := range in[1] {
				for j, vj := range in[2] {
					at := [...]int{i*s.lda + j, i, j}
					term := mul(exactly(first), k.term(exactly(in[0][at[0]]), exactly(ui), exactly(vj)))
					terms[at[k.output]] = append(terms[at[k.output]], term)
				}
			}
			for operand, got := range k.outcome(b, s, in).vectors {
				for i, was := range in[operand] {
					if operand != k.output || terms[i] == nil {
						if vectest.Bits(got[i]) != vectest.Bits(was) {
							t.Fatalf("%+v: operand %d changed at %d", s, operand, i)
						}
					} else if want := total(append(terms[i], exactly(was)), exactly(0)); !want.admits(got[i]) {
						t.Fatalf("%+v: element %d is %v, want %v ± %v", s, i, got[i], want.plain, want.err)
					}
				}
			}
		}
	})
}

func TestMatrixKernelsGiveTheSameBits(t *testing.T) {
	eachMatrixKernel(t, vectest.SIMD, func(t *testing.T, b vec.Backend, k matrixKernel) {
		check := func(s shape, v vectors) {
			if diff := k.outcome(b, s, v).diff(k.outcome(vec.Go, s, v)); diff != "" {
				t.Fatalf("%+v: %s", s, diff)
			}
		}
		for _, s := range shapes() {
			check(s, s.random())
		}
		s := shape{quick(3, 15), 15, 15}
		v := s.random()
		for _, x := range v {
			for i, was := range x {
				for _, x[i] = range vectest.Specials {
					check(s, v)
				}
				x[i] = was
			}
		}
	})
}

func TestMatrixKernelsCheckTheShape(t *testing.T) {
	eachMatrixKernel(t, vectest.All, func(t *testing.T, b vec.Backend, k matrixKernel) {
		a := make([]float64, 14)
		for s, fits := range map[shape]bool{
			{3, 4, 5}: true, {0, 4, 0}: true, {3, 0, 0}: true,
			{3, 5, 5}: false, {3, 4, 3}: false, {1, 15, 15}: false, {3, 4, -5}: false,
			{5, 2, math.MaxInt/2 + 1}: false, // the offset of the last row wraps round to 0
		} {
			text := vectest.Panic(func() { k.call(b, a, s.lda, make([]float64, s.m), make([]float64, s.n), 1) })
			if fits && text != "" || !fits && !strings.Contains(text, "len(a) = 14") {
				t.Errorf("%+v panics with %q", s, text)
			}
		}
	})
}

func TestMatrixKernelsAllocateNothing(t *testing.T) {
	eachMatrixKernel(t, vectest.All, func(t *testing.T, b vec.Backend, k matrixKernel) {
		s := tiledShapes[1]
		v := s.random()
		if allocs := testing.AllocsPerRun(2, func() { k.call(b, v[0], s.lda, v[1], v[2], first) }); allocs != 0 {
			t.Errorf("%v allocations", allocs)
		}
	})
}

//go:build unix

package vec_test

import (
	"runtime/debug"
	"testing"
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// againstGuards calls f on copies of in that start, and then end, at an unreadable page.
func againstGuards(t *testing.T, arenas, in vectors, f func(vectors)) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	for _, atEnd := range []bool{false, true} {
		v := make(vectors, len(in))
		for j, x := range in {
			v[j] = arenas[j][:len(x)]
			if atEnd {
				v[j] = arenas[j][len(arenas[j])-len(x):]
			}
			copy(v[j], x)
		}
		if fault := vectest.Panic(func() { f(v) }); fault != "" {
			t.Fatalf("%d elements, at the end %t: %s", len(in[0]), atEnd, fault)
		}
	}
}

func TestMatrixGuardPages(t *testing.T) {
	eachMatrixKernel(t, vectest.SIMD, func(t *testing.T, b vec.Backend, k matrixKernel) {
		arenas := vectors{vectest.Guarded[float64](t, 8*vec.Block), vectest.Guarded[float64](t, 2*vec.Block), vectest.Guarded[float64](t, 2*vec.Block)}
		for _, s := range shapes() {
			in := s.random()
			want := k.outcome(b, s, in)
			againstGuards(t, arenas, in, func(v vectors) {
				k.call(b, v[0], s.lda, v[1], v[2], first)
				if diff := (outcome{vectors: v}).diff(want); diff != "" {
					t.Errorf("%+v: %s", s, diff)
				}
			})
		}
	})
}

func TestGuardPages(t *testing.T) {
	eachKernel(t, vectest.SIMD, func(t *testing.T, b vec.Backend, k kernel) {
		var arenas vectors
		for range k.names() {
			arenas = append(arenas, vectest.Guarded[float64](t, 3*vec.Block))
		}
		for _, n := range lengths() {
			in := k.random(n)
			want := k.outcome(b, in)
			againstGuards(t, arenas, in, func(v vectors) {
				if diff := (outcome{k.run(b, v), v}).diff(want); diff != "" {
					t.Errorf("n = %d: %s", n, diff)
				}
			})
		}
	})
}

func TestNarrowGuardPages(t *testing.T) {
	vectest.Each(t, vectest.SIMD, func(t *testing.T, b vec.Backend) {
		var arenas [2][]float32
		for j := range arenas {
			wide := vectest.Guarded[float64](t, 4*vec.Block)
			arenas[j] = unsafe.Slice((*float32)(unsafe.Pointer(&wide[0])), 2*len(wide))
		}
		checkNarrowKernels(t, b, func(j, n int) []float32 { return arenas[j][:n] })
		checkNarrowKernels(t, b, func(j, n int) []float32 { return arenas[j][len(arenas[j])-n:] })
	})
}

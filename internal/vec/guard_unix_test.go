//go:build unix

package vec_test

import (
	"os"
	"runtime/debug"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// guarded returns at least n float64s that have an unreadable page at each end.
func guarded(t *testing.T, n int) []float64 {
	page := os.Getpagesize()
	size := (8*n/page + 1) * page
	memory, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := unix.Munmap(memory); err != nil {
			t.Error(err)
		}
	})
	if err := unix.Mprotect(memory[page:page+size], unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return unsafe.Slice((*float64)(unsafe.Pointer(&memory[page])), size/8)
}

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
		arenas := vectors{guarded(t, 8*vec.Block), guarded(t, 2*vec.Block), guarded(t, 2*vec.Block)}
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
			arenas = append(arenas, guarded(t, 3*vec.Block))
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
			wide := guarded(t, 4*vec.Block)
			arenas[j] = unsafe.Slice((*float32)(unsafe.Pointer(&wide[0])), 2*len(wide))
		}
		checkNarrowKernels(t, b, func(j, n int) []float32 { return arenas[j][:n] })
		checkNarrowKernels(t, b, func(j, n int) []float32 { return arenas[j][len(arenas[j])-n:] })
	})
}

package vec_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

func TestOperandsMayBeTheSameSlice(t *testing.T) {
	eachKernel(t, vectest.All, func(t *testing.T, b vec.Backend, k kernel) {
		for _, n := range []int{2*widest - 1, quick(1, vec.Block+3)} {
			for i, name := range k.names() {
				for j, other := range k.names() {
					if i == j || k.writes(j) {
						continue
					}
					v := k.random(n)
					v[j] = v[i]
					want := k.outcome(b, v)
					want.vectors[j] = want.vectors[i]
					if diff := (outcome{k.run(b, v), v}).diff(want); diff != "" {
						t.Errorf("n = %d, %s is %s: %s", n, name, other, diff)
					}
				}
			}
		}
	})
}

func TestLengthMismatchNamesBothLengths(t *testing.T) {
	for _, k := range table {
		if len(k.names()) == 1 {
			continue
		}
		for _, n := range []int{5, 2 * vec.MinShare} {
			team, slabs := vec.NewTeam(vec.Active, 2, n), vec.Alloc(len(k.names()), n+1)
			for j, name := range k.names() {
				for _, odd := range []int{0, n - 1, n + 1} {
					v := slices.Clone(slabs)
					for i := range v {
						v[i] = v[i][:n]
					}
					v[j] = v[j][:odd]
					text := vectest.Panic(func() { k.call(team, v, first, second) })
					if !strings.Contains(text, fmt.Sprintf("len(%s) = %d", name, odd)) || !strings.Contains(text, fmt.Sprint(") = ", n)) {
						t.Errorf("%s with len(%s) = %d among %d panics with %q", k.name, name, odd, n, text)
					}
				}
			}
		}
	}
}

func TestKernelsAllocateNothing(t *testing.T) {
	eachKernel(t, vectest.All, func(t *testing.T, b vec.Backend, k kernel) {
		for _, n := range []int{9, vec.Block + 1} {
			team, v := vec.NewTeam(b, 1, n), k.random(n)
			if allocs := testing.AllocsPerRun(2, func() { k.call(team, v, first, second) }); allocs != 0 {
				t.Errorf("n = %d: %v allocations", n, allocs)
			}
		}
	})
}

func TestAllocAligns(t *testing.T) {
	for _, n := range []int{1, 8, 9, 64, 256, 511, 512, 513, 4096, 100_000} {
		const count = 12
		var last, end uintptr
		for i, v := range vec.Alloc(count, n) {
			start := uintptr(unsafe.Pointer(&v[0]))
			if len(v) != n || cap(v) != n || start%64 != 0 || start < end || i > 0 && n >= 512 && (start-last)%4096 != 0 {
				t.Errorf("n = %d: vector %d has len %d and cap %d at %#x, after one that ends at %#x", n, i, len(v), cap(v), start, end)
			}
			last, end = start, start+8*uintptr(n)
		}
	}
}

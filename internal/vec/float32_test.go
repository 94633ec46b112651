package vec_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

func TestFMA32RoundsOnce(t *testing.T) {
	inf := float32(math.Inf(1))
	const tie = 1 + 0x1p-12 // its square lies halfway between two float32s
	for _, c := range [][4]float32{
		{tie, tie, 0, 1 + 0x1p-11},
		{tie, tie, 0x1p-80, 1 + 0x1p-11 + 0x1p-23},
		{tie, tie, -0x1p-80, 1 + 0x1p-11},
		{-tie, tie, -0x1p-80, -(1 + 0x1p-11 + 0x1p-23)},
		{tie, tie, -1, 0x1p-11 + 0x1p-24},
		{inf, 1, 1, inf},
	} {
		if got := vec.FMA32(c[0], c[1], c[2]); got != c[3] {
			t.Errorf("FMA32(%x, %x, %x) = %x, want %x", c[0], c[1], c[2], got, c[3])
		}
	}
}

// float32Kernels returns the outputs of every float32 kernel, for m rows of n.
func float32Kernels(b vec.Backend, m, n int) []float32 {
	random := func(seed uint64, n int) (x []float32) {
		for _, v := range vectest.Random(seed, n) {
			x = append(x, float32(v))
		}
		return x
	}
	a, u, v, w, scaled := random(1, m*(n+1)), random(2, m), random(3, n), random(4, n), random(5, n)
	dot := b.DotF32(v, w)
	b.AxpyF32(w, v, 0.3)
	b.ScaleF32(scaled, v, 0.7)
	b.MulVecF32(a, n+1, u, v, 0.9)
	b.MulTransVecF32(a, n+1, u, v, 1.1)
	return slices.Concat([]float32{dot}, w, scaled, u, v)
}

func TestFloat32KernelsGiveTheSameBits(t *testing.T) {
	lengths := []int{vec.Block, vec.Block + 1, 2*vec.Block + 77}
	for n := range 200 {
		lengths = append(lengths, n)
	}
	vectest.Each(t, vectest.SIMD, func(t *testing.T, b vec.Backend) {
		for _, n := range lengths {
			if m := 1 + n%17; !slices.Equal(float32Kernels(b, m, n), float32Kernels(vec.Go, m, n)) {
				t.Fatalf("%d×%d: differs from the Go kernels", m, n)
			}
		}
	})
}

package gonumblas_test

import (
	"encoding/binary"
	"hash/fnv"
	"testing"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// The checksum ties x86 and arm64 together, whose compilers fuse differently.
// None of these calls goes to gonum, whose own bits differ between the two.
func TestGoldenChecksum(t *testing.T) {
	vectest.Each(t, vectest.SIMD, func(t *testing.T, _ vec.Backend) {
		hash := fnv.New64a()
		record := func(values ...float64) {
			for _, x := range values {
				hash.Write(binary.LittleEndian.AppendUint64(nil, vectest.Bits(x)))
			}
		}
		for n := range 70 {
			x, y := vectest.Random(uint64(n), 3*n+3), vectest.Random(uint64(100+n), 3*n+3)
			record(ours.Ddot(n, x, 1, y, 1), ours.Dnrm2(n, x, 1), ours.Dasum(n, x, 1))
			if n >= 16 {
				record(ours.Ddot(n, x, 2, y, 3), ours.Dnrm2(n, x, 3), ours.Dasum(n, x, 3))
			}
			ours.Daxpy(n, 0.7, x, 1, y, 1)
			record(y...)
		}
		recordProducts(double(ours), record)
		recordProducts(single(ours), record)
		if got, want := hash.Sum64(), uint64(0x2c526160317b4ab1); got != want {
			t.Errorf("checksum is %#x, want %#x", got, want)
		}
	})
}

func recordProducts[T vec.Float](r *routines[T], record func(...float64)) {
	const m, n, k, ld = 23, 47, 300, 301
	a, b, c := convert[T](vectest.Random(1, ld*ld)), convert[T](vectest.Random(2, ld*ld)), convert[T](vectest.Random(3, m*n))
	for _, tA := range []blas.Transpose{blas.NoTrans, blas.Trans} {
		r.gemv(tA, m, n, 0.7, a, ld, b, 1, -1.3, c, 1)
		for _, tB := range []blas.Transpose{blas.NoTrans, blas.Trans} {
			r.gemm(tA, tB, m, n, k, 0.7, a, ld, b, ld, -1.3, c, n)
		}
		for _, x := range c {
			record(float64(x))
		}
	}
}

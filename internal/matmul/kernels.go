package matmul

import (
	"math"
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// These call the kernel of T's precision. The compiler drops the other branch.

func single[T vec.Float]() bool { return unsafe.Sizeof(T(0)) == 4 }

// as converts between two names of one type.
func as[U, T vec.Float](x []T) []U { return *(*[]U)(unsafe.Pointer(&x)) }

func fma[T vec.Float](a, b, c T) T {
	if single[T]() {
		return T(vec.FMA32(float32(a), float32(b), float32(c)))
	}
	return T(math.FMA(float64(a), float64(b), float64(c)))
}

func dot[T vec.Float](x, y []T) T {
	if single[T]() {
		return T(vec.Active.DotF32(as[float32](x), as[float32](y)))
	}
	return T(vec.Active.Dot(as[float64](x), as[float64](y)))
}

// scale sets x ← αx.
func scale[T vec.Float](x []T, alpha T) {
	if single[T]() {
		vec.Active.ScaleF32(as[float32](x), as[float32](x), float32(alpha))
	} else {
		vec.Active.Scale(as[float64](x), as[float64](x), float64(alpha))
	}
}

// mulVec sets u ← u + αAv.
func mulVec[T vec.Float](a []T, lda int, u, v []T, alpha T) {
	if single[T]() {
		vec.Active.MulVecF32(as[float32](a), lda, as[float32](u), as[float32](v), float32(alpha))
	} else {
		vec.Active.MulVec(as[float64](a), lda, as[float64](u), as[float64](v), float64(alpha))
	}
}

// mulTransVec sets v ← v + αAᵀu.
func mulTransVec[T vec.Float](a []T, lda int, u, v []T, alpha T) {
	if backend := ForRows(lda * sizeOf[T]()); single[T]() {
		backend.MulTransVecF32(as[float32](a), lda, as[float32](u), as[float32](v), float32(alpha))
	} else {
		backend.MulTransVec(as[float64](a), lda, as[float64](u), as[float64](v), float64(alpha))
	}
}

// ForRows returns the backend for an update from rows the given bytes apart. Unless
// they are whole cache lines, every 64-byte access would straddle two, and AVX2 is faster.
func ForRows(bytes int) vec.Backend {
	if vec.Active == vec.AVX512 && bytes%cacheLine != 0 {
		return vec.AVX2
	}
	return vec.Active
}

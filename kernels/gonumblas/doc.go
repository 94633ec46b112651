// Package gonumblas is a float64 BLAS for gonum on hybridcg's SIMD kernels. One
// line, before any other use of gonum, installs it:
//
//	blas64.Use(gonumblas.Implementation{})
//
// # Which routines are ours
//
// Ddot, Daxpy, Dscal, Dnrm2, Dasum, Idamax, Dgemv in both transposes, and Dger
// run on AVX-512 or AVX2 when every increment is 1; the shortest vectors get a
// plain loop. Gonum's own implementation takes
//
//   - all other routines, Dgemm among them;
//   - other increments, and invalid arguments;
//   - matrices of under 200 elements, and Dger with under 8 columns;
//   - calls whose output overlaps an input;
//   - everything where there is no SIMD backend (see kernels.Active).
//
// Panics, quick returns, the meaning of α = 0 and β = 0, and Idamax's ties and
// NaNs are gonum's. Sums run in another order and with fused multiply-adds, so
// results agree with gonum's to rounding. AVX-512 and AVX2 give the same bits.
//
// # Which gonum calls gain
//
// Whatever reaches those routines through blas64: in package mat, VecDense.MulVec
// with a Dense or its transpose, Dot and Norm of VecDenses, Dense.RankOne and
// Dense.Outer. The gain is largest while the data fit in cache and rows are long.
//
// Packages floats and optimize bypass blas64, as do VecDense's AddVec, SubVec,
// AddScaledVec and ScaleVec, so they do not gain. Nor do products of two matrices,
// a column view of a Dense, whose increment is not 1, or the factorisations, which
// spend their time on those two. Where AVX-512 lowers the clock, as on Ice Lake, an
// SVD can lose a tenth of its speed; HYBRIDCG_BACKEND=avx2 avoids that.
package gonumblas

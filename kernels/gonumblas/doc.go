// Package gonumblas is a BLAS for gonum on hybridcg's SIMD kernels. One line for
// each precision, before any other use of gonum, installs it:
//
//	blas64.Use(gonumblas.Implementation{})
//	blas32.Use(gonumblas.Implementation{})
//
// [Implementation] has every method of gonum's, so it also serves packages cblas128
// and cblas64, and gorgonia's tensor.Use.
//
// # Which routines are ours
//
//   - In both real precisions: gemm, symm, syrk, syr2k, trmm, trsm, gemv, symv, trmv,
//     trsv, dot, axpy and scal.
//   - In float64 alone: Dger, Dswap, Dnrm2, Dasum and Idamax.
//
// Gonum's own implementation takes
//
//   - all other routines, the complex ones among them, and invalid arguments;
//   - negative increments, and increments above 1 in axpy, Sdot and Sscal;
//   - calls of a size that would not gain, and calls whose output overlaps an input;
//   - calls in which a 0 could meet a NaN or an infinity, since gonum skips such terms;
//   - products that stay in range only because gonum applies α before it sums;
//   - everything where there is no SIMD backend (see kernels.Active).
//
// Panics, quick returns, the meaning of α = 0 and β = 0, and Idamax's ties and
// NaNs are gonum's. Sums run in another order and with fused multiply-adds, so
// results agree with gonum's to rounding, and may differ in the sign of a 0 or
// where a partial sum comes near overflow. AVX-512 and AVX2 give the same bits,
// and so does NEON in the level-3 calls that are ours.
//
// A large product runs on up to GOMAXPROCS goroutines, whose number does not change
// the result. Other calls start none, and reuse what memory they need.
//
// # Which gonum calls gain
//
// Whatever reaches those routines through blas64 or blas32: in package mat, products
// of matrices and vectors, Dot and Norm of VecDenses, rank updates, inverses, symmetric
// eigenvalues, and LU, Cholesky and QR with their solves.
//
// Packages floats and optimize bypass blas64, as do VecDense's AddVec, SubVec,
// AddScaledVec and ScaleVec, so they do not gain.
package gonumblas

// Package gonumblas is a BLAS for gonum on hybridcg's SIMD kernels. One line for
// each precision, before any other use of gonum, installs it:
//
//	blas64.Use(gonumblas.Implementation{})
//	blas32.Use(gonumblas.Implementation{})
//
// # Which routines are ours
//
//   - In both precisions: gemm, symm, syrk, syr2k, trmm, trsm, gemv, dot, axpy and scal.
//   - In float64 alone: Dger, Dtrsv, Dnrm2, Dasum and Idamax.
//
// Gonum's own implementation takes
//
//   - all other routines, and invalid arguments;
//   - negative increments, and increments above 1 except in gemv, Dger, Ddot, Dnrm2 and Dasum;
//   - calls too small to gain, and calls whose output overlaps an input;
//   - calls in which a 0 could meet a NaN or an infinity, since gonum skips such terms;
//   - everything where there is no SIMD backend (see kernels.Active).
//
// Panics, quick returns, the meaning of α = 0 and β = 0, and Idamax's ties and
// NaNs are gonum's. Sums run in another order and with fused multiply-adds, so
// results agree with gonum's to rounding, and may differ in the sign of a 0 or
// where finite operands overflow. AVX-512 and AVX2 give the same bits, and so
// does NEON in the level-3 calls that are ours.
//
// A large product runs on up to GOMAXPROCS goroutines, whose number does not change
// the result. Other calls start none, and reuse what memory they need.
//
// # Which gonum calls gain
//
// Whatever reaches those routines through blas64 or blas32: in package mat, products
// of matrices and vectors, Dot and Norm of VecDenses, rank updates, and LU, Cholesky,
// QR and SVD with their solves.
//
// Packages floats and optimize bypass blas64, as do VecDense's AddVec, SubVec,
// AddScaledVec and ScaleVec, so they do not gain.
package gonumblas

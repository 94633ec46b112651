// Package matmul multiplies matrices of float32 or float64 on one register tile,
// and builds the symmetric and triangular routines on that, after BLIS (Van Zee
// and van de Geijn, 2015). Products with one vector run on the matrix-vector kernels.
//
// The shapes and layouts of the operands decide the order of every sum. The backend,
// the caches and the number of threads do not.
//
// Callers check the arguments: no matrix is empty, and an output overlaps no input.
package matmul

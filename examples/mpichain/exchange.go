//go:build mpi

package main

/*
// Go's build cache does not see pkg-config's arguments. The unused macro keeps the two builds apart.
#cgo !mpich,!mpicc pkg-config: mpi-c
#cgo mpich pkg-config: mpich
#cgo mpich CPPFLAGS: -DHYBRIDCG_MPICH
#include <mpi.h>

// shift sends value to one rank and returns what another has sent, or 0 beyond the ends.
static double shift(double value, int to, int from, int size) {
	double received = 0;
	if (to < 0 || to == size) to = MPI_PROC_NULL;
	if (from < 0 || from == size) from = MPI_PROC_NULL;
	MPI_Sendrecv(&value, 1, MPI_DOUBLE, to, 0, &received, 1, MPI_DOUBLE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
	return received;
}
*/
import "C"

// exchange trades this rank's first and last variables for those next to them on its neighbours.
func exchange(rank, size int, first, last float64) (left, right float64) {
	before, after := C.int(rank-1), C.int(rank+1)
	left = float64(C.shift(C.double(last), after, before, C.int(size)))
	right = float64(C.shift(C.double(first), before, after, C.int(size)))
	return left, right
}

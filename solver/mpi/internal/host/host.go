//go:build mpi

// Package host plays a program that calls MPI itself, for tests, which cannot use cgo.
package host

/*
#cgo !mpich,!mpicc pkg-config: mpi-c
#cgo mpich pkg-config: mpich
#cgo mpich CPPFLAGS: -DHYBRIDCG_MPICH
#include <mpi.h>

static int split(int color) {
	MPI_Comm comm;
	MPI_Comm_split(MPI_COMM_WORLD, color < 0 ? MPI_UNDEFINED : color, 0, &comm);
	return MPI_Comm_c2f(comm);
}

// MPI's profiling interface lets a program stand in for a call and count it.
static long allreduces;
static long count(void) { return allreduces; }

int MPI_Allreduce(const void *in, void *out, int n, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
	allreduces++;
	return PMPI_Allreduce(in, out, n, type, op, comm);
}

static int highest = MPI_THREAD_MULTIPLE;
static void funnel(void) { highest = MPI_THREAD_FUNNELED; }

int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
	return PMPI_Init_thread(argc, argv, required < highest ? required : highest, provided);
}

static void barrier(void) { MPI_Barrier(MPI_COMM_WORLD); }

#ifdef OPEN_MPI
enum { IS_OPEN_MPI = 1 };
#else
enum { IS_OPEN_MPI = 0 };
#endif
*/
import "C"

// OpenMPI tells Open MPI from MPICH and its kin.
const OpenMPI = C.IS_OPEN_MPI == 1

// Funnel makes MPI grant no more than MPI_THREAD_FUNNELED, as one built without threads does.
func Funnel() { C.funnel() }

// Barrier waits for all ranks, as an objective's exchange does.
func Barrier() { C.barrier() }

// Init initialises MPI for the calling thread alone.
func Init() {
	var provided C.int
	C.MPI_Init_thread(nil, nil, C.MPI_THREAD_FUNNELED, &provided)
}

// Finalize ends MPI. It aborts the job if MPI has already ended.
func Finalize() { C.MPI_Finalize() }

// Split returns the Fortran handle of the ranks that give the same color, or of
// MPI_COMM_NULL for a negative one.
func Split(color int) int { return int(C.split(C.int(color))) }

// Allreduces counts the process's calls of MPI_Allreduce.
func Allreduces() int { return int(C.count()) }

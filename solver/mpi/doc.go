// Package mpi runs the solver across the ranks of an MPI job. It needs cgo and the
// build tag mpi, without which it is empty. A second tag says how to find the library:
//
//	go build -tags mpi                  pkg-config's mpi-c, which on Debian is Open MPI
//	go build -tags mpi,mpich            pkg-config's mpich
//	CC=mpicc go build -tags mpi,mpicc   any MPI, through its compiler wrapper
//
// Each rank holds a slice of x, which may be empty. Its objective fills the
// matching slice of the gradient of the whole f, and returns its own share of f;
// the shares add up. All ranks call their objectives in step, so an objective or a
// Preconditioner may exchange data with other ranks.
//
//	err := mpi.Run(func(world *mpi.Comm) error {
//		result, err := world.Minimize(ctx, share, slice, solver.Settings{})
//		...
//	})
//
// Every rank gets the same Result and the same kind of error. A NaN, a
// cancellation, a deadline, a Callback's stop or a bad argument on one rank acts
// on all. A panic does not: let it end the process, and mpirun ends the job.
// So that Go keeps its own signals, the package sets UCX_ERROR_SIGNALS to the empty
// string, unless it is set.
//
// The order of the sums depends on the number of ranks and on the MPI library, so
// those change the last bits of a run, and may change its length.
//
// # Threads
//
// Run and RunOn lock their goroutine to its thread until they return. When Run
// initialises MPI it asks for MPI_THREAD_SERIALIZED, so a Comm serves any one
// goroutine at a time. If MPI grants less, or the program has asked for less, call them
// on the thread that initialised it, and keep the Comm on that goroutine: elsewhere New
// fails and Combine panics. Solving on two Comms at once needs MPI_THREAD_MULTIPLE.
// Settings.Workers never call MPI.
package mpi

//go:build mpi

package mpi

/*
// Go's build cache does not see pkg-config's arguments. The unused macro keeps the two builds apart.
#cgo !mpich,!mpicc pkg-config: mpi-c
#cgo mpich pkg-config: mpich
#cgo mpich CPPFLAGS: -DHYBRIDCG_MPICH
#include <mpi.h>

// Handles may be macros, which cgo cannot name.
static MPI_Comm world(void) { return MPI_COMM_WORLD; }
static MPI_Comm from_fortran(MPI_Fint handle) { return MPI_Comm_f2c(handle); }

// kind returns 0 for an intracommunicator, 1 for an intercommunicator and -1 for anything else.
// A handle may be a bare number that only a call can test. Its error would go to the handler
// of MPI_COMM_WORLD or MPI_COMM_SELF, depending on the version of MPI.
static int kind(MPI_Comm comm) {
	if (comm == MPI_COMM_NULL || comm == (MPI_Comm)0) return -1;
	MPI_Comm owners[] = {MPI_COMM_WORLD, MPI_COMM_SELF};
	MPI_Errhandler handlers[2];
	for (int i = 0; i < 2; i++) {
		MPI_Comm_get_errhandler(owners[i], &handlers[i]);
		MPI_Comm_set_errhandler(owners[i], MPI_ERRORS_RETURN);
	}
	int inter, code = MPI_Comm_test_inter(comm, &inter);
	for (int i = 0; i < 2; i++) {
		MPI_Comm_set_errhandler(owners[i], handlers[i]);
		MPI_Errhandler_free(&handlers[i]);
	}
	return code != MPI_SUCCESS ? -1 : inter != 0;
}
*/
import "C"

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/hybridcg/hybridcg/solver"
)

// Open MPI loads UCX when it starts, and UCX would take SIGSEGV from Go, so that a nil
// dereference could not be recovered. This also serves a program that starts MPI itself.
func init() {
	if _, set := os.LookupEnv("UCX_ERROR_SIGNALS"); !set {
		_ = os.Setenv("UCX_ERROR_SIGNALS", "") // only an invalid name fails
	}
}

// Run calls body with a duplicate of MPI_COMM_WORLD, and returns its error. Every
// rank must call it. It returns when every rank's body has. If one returns while another
// still needs it in a solve or a Combine, it prints its error and the job ends.
//
// If the program has not initialised MPI, Run does, and finalises it when body
// returns. MPI allows that once in a process. If body panics, Run finalises
// nothing, because that would wait for ranks that are waiting for this one.
func Run(body func(world *Comm) error) error {
	runtime.LockOSThread() // the thread that initialises MPI must finalise it
	defer runtime.UnlockOSThread()
	if initialized() {
		if err := checkState(); err != nil {
			return err
		}
		return withDuplicate(C.world(), body)
	}

	var provided C.int // each Comm asks for it again, and keeps to it
	if err := check("MPI_Init_thread", C.MPI_Init_thread(nil, nil, C.MPI_THREAD_SERIALIZED, &provided)); err != nil {
		return err
	}
	err := withDuplicate(C.world(), body)
	if failed := check("MPI_Finalize", C.MPI_Finalize()); failed != nil {
		return errors.Join(err, failed)
	}
	return err
}

// RunOn calls body with a duplicate of the program's own intracommunicator, and
// returns its error. Every rank of that communicator must call it, while MPI is
// initialised. The handle comes from MPI_Comm_c2f, so any binding can supply it.
func RunOn(handle int, body func(*Comm) error) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := checkState(); err != nil {
		return err
	}
	parent := C.from_fortran(C.MPI_Fint(handle))
	switch kind := C.kind(parent); {
	case int(C.MPI_Fint(handle)) != handle || kind < 0:
		return invalid("%d is not the Fortran handle of a communicator", handle)
	case kind > 0:
		return invalid("handle %d is an intercommunicator: merge it first", handle)
	}
	return withDuplicate(parent, body)
}

func withDuplicate(parent C.MPI_Comm, body func(*Comm) error) error {
	if body == nil {
		return invalid("the body is nil")
	}
	c, err := duplicate(parent)
	if err != nil {
		return err
	}
	err = body(c)
	c.leave(err) // not deferred: it is collective, and a panic is one rank's alone
	c.free()
	return err
}

// patience is how long a rank that has failed waits for the others in silence.
const patience = 2 * time.Second

// leave waits until every rank's body has returned, and ends the job if one waits for this rank in
// a Combine. The others may also be at work, or in a call of the program's own: nothing tells which.
func (c *Comm) leave(err error) {
	reason := errors.New("has returned")
	if err != nil {
		reason = fmt.Errorf("has failed: %w", err)
	}
	if err != nil || c.inMinimize {
		defer time.AfterFunc(patience, func() {
			if c.complain(fmt.Errorf("%w (and waits for the others)", reason)); c.inMinimize {
				os.Exit(1) // they are inside their objectives, and wait for this one's
			}
		}).Stop()
	}
	if !c.allLeave() {
		c.abort(reason)
	}
}

func initialized() bool {
	var flag C.int
	C.MPI_Initialized(&flag)
	return flag != 0
}

// mainOnly reports whether the thread level that MPI has granted keeps it to one thread.
func mainOnly() bool {
	var level C.int
	C.MPI_Query_thread(&level)
	return level < C.MPI_THREAD_SERIALIZED
}

// checkState tells whether this thread may call MPI.
func checkState() error {
	var finalized, onMain C.int
	if C.MPI_Finalized(&finalized); finalized != 0 {
		return invalid("MPI has been finalised and cannot start again: do all the work inside one Run")
	}
	if !initialized() {
		return invalid("MPI is not initialised: initialise it, or call RunOn inside Run")
	}
	if C.MPI_Is_thread_main(&onMain); mainOnly() && onMain == 0 {
		return invalid("MPI accepts calls only from the thread that initialised it: " +
			"stay on one goroutine that has called runtime.LockOSThread, or obtain MPI_THREAD_SERIALIZED")
	}
	return nil
}

func check(call string, code C.int) error {
	if code != C.MPI_SUCCESS {
		return fmt.Errorf("mpi: %s failed with code %d", call, code)
	}
	return nil
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: mpi: %s", solver.ErrInvalid, fmt.Sprintf(format, args...))
}

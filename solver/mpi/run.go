//go:build mpi

package mpi

/*
#cgo pkg-config: mpi-c
#include <mpi.h>

// Handles may be macros, which cgo cannot name.
static MPI_Comm world(void) { return MPI_COMM_WORLD; }
static MPI_Comm from_fortran(MPI_Fint handle) { return MPI_Comm_f2c(handle); }
static int is_null(MPI_Comm comm) { return comm == MPI_COMM_NULL || comm == (MPI_Comm)0; }
*/
import "C"

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/hybridcg/hybridcg/solver"
)

// Run calls body with a duplicate of MPI_COMM_WORLD, and returns its error. Every
// rank must call it.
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

	var provided C.int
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
	if int(C.MPI_Fint(handle)) != handle || C.is_null(parent) != 0 {
		return invalid("%d is not the Fortran handle of a communicator", handle)
	}
	var inter C.int
	if C.MPI_Comm_test_inter(parent, &inter); inter != 0 {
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
	c.free() // not deferred: it is collective, and a panic is one rank's alone
	return err
}

func initialized() bool {
	var flag C.int
	C.MPI_Initialized(&flag)
	return flag != 0
}

// checkState tells whether this thread may call MPI.
func checkState() error {
	var finalized, level, onMain C.int
	if C.MPI_Finalized(&finalized); finalized != 0 {
		return invalid("MPI has been finalised and cannot start again: do all the work inside one Run")
	}
	if !initialized() {
		return invalid("MPI is not initialised: initialise it, or call RunOn inside Run")
	}
	C.MPI_Query_thread(&level)
	if C.MPI_Is_thread_main(&onMain); level < C.MPI_THREAD_SERIALIZED && onMain == 0 {
		return invalid("MPI accepts calls only from the thread that initialised it: " +
			"call runtime.LockOSThread before that, or ask for MPI_THREAD_SERIALIZED")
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

//go:build mpi

package mpi

/*
#include <math.h>
#include <mpi.h>

// A message is one element of a contiguous type, so MPI cannot split it. Its header holds the
// number of sums and the number of all values; then come the sums and the maxima. Unlike headers
// merge into a CONFLICT. Partners in a reduction hold the operands in opposite orders, so the bits
// must not depend on the order, even for NaNs and zeros.
enum { HEADER = 2, LEAVING = -1, CONFLICT = -2 };

static void merge(void *in, void *inout, int *count, MPI_Datatype *type) {
	int bytes;
	MPI_Type_size(*type, &bytes);
	int length = bytes / sizeof(double);
	const double *a = in;
	double *b = inout;
	for (int m = 0; m < *count; m++, a += length, b += length) {
		if (a[0] != b[0] || a[1] != b[1]) {
			b[0] = b[1] = CONFLICT;
			continue;
		}
		for (int i = HEADER; i < length && i < HEADER + a[1]; i++) {
			double v;
			if (i < HEADER + a[0] || (a[i] == 0 && b[i] == 0))
				v = a[i] + b[i];
			else
				v = a[i] > b[i] || isnan(a[i]) ? a[i] : b[i];
			b[i] = isnan(v) ? NAN : v;
		}
	}
}

static MPI_Op new_merge(void) {
	MPI_Op op;
	MPI_Op_create(merge, 1, &op);
	return op;
}

static MPI_Datatype new_message_type(int length) {
	MPI_Datatype type;
	MPI_Type_contiguous(length, MPI_DOUBLE, &type);
	MPI_Type_commit(&type);
	return type;
}

static void reduce(double *message, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
	MPI_Allreduce(MPI_IN_PLACE, message, 1, type, op, comm);
}

// Errors on the duplicate are fatal, because ranks cannot agree on a failed collective.
static MPI_Comm duplicate(MPI_Comm parent, int *code) {
	MPI_Comm comm = MPI_COMM_NULL;
	if ((*code = MPI_Comm_dup(parent, &comm)) == MPI_SUCCESS)
		MPI_Comm_set_errhandler(comm, MPI_ERRORS_ARE_FATAL);
	return comm;
}

static void free_type(MPI_Datatype type) { MPI_Type_free(&type); }
static void free_op(MPI_Op op) { MPI_Op_free(&op); }
static void free_comm(MPI_Comm comm) { MPI_Comm_free(&comm); }
*/
import "C"

import (
	"fmt"
	"os"
	"time"
)

// A Comm is a group of ranks that solve together. Its messages never meet the
// program's own. It is valid until the body that received it returns.
type Comm struct {
	comm       C.MPI_Comm
	merge      C.MPI_Op
	types      map[int]C.MPI_Datatype // by the length of the message; nil once freed
	message    []float64              // with room for an envelope
	rank, size int
	mainOnly   bool // MPI serves only the thread that initialised it
	inMinimize bool // still true after a panic there
}

func duplicate(parent C.MPI_Comm) (*Comm, error) {
	var code, rank, size C.int
	comm := C.duplicate(parent, &code)
	if err := check("MPI_Comm_dup", code); err != nil {
		return nil, err
	}
	C.MPI_Comm_rank(comm, &rank)
	C.MPI_Comm_size(comm, &size)
	return &Comm{
		comm: comm, merge: C.new_merge(), types: map[int]C.MPI_Datatype{}, message: make([]float64, envelope),
		rank: int(rank), size: int(size), mainOnly: mainOnly(),
	}, nil
}

func (c *Comm) free() {
	for _, t := range c.types {
		C.free_type(t)
	}
	C.free_op(c.merge)
	C.free_comm(c.comm)
	c.types = nil
}

// Rank returns the number of this rank, from 0.
func (c *Comm) Rank() int { return c.rank }

// Size returns the number of ranks.
func (c *Comm) Size() int { return c.size }

// usable returns an error unless the calling goroutine may use c.
func (c *Comm) usable() error {
	switch {
	case c == nil || c.types == nil:
		return invalid("the Comm is valid only inside the Run or RunOn that made it")
	case c.mainOnly:
		return checkState()
	}
	return nil
}

// envelope is the length of every message that opens a collective. MPI needs the
// ranks' lengths to match, and a rank cannot know whether the others combine or leave.
const envelope = C.HEADER + 64

// Combine replaces each element of sums by its sum over the ranks, and each of maxima
// by its maximum. A NaN on any rank gives NaN. It takes one MPI_Allreduce for up to 64
// values and two for more, and allocates only the first time it meets such a total.
// Every rank must call it with the same lengths. If one does not, or on an error inside
// MPI, the job ends.
func (c *Comm) Combine(sums, maxima []float64) {
	if err := c.usable(); err != nil {
		panic(err)
	}
	c.message = append(c.message[:0], float64(len(sums)), float64(len(sums)+len(maxima)))
	c.message = append(append(c.message, sums...), maxima...)
	if !c.open() {
		c.abort(fmt.Errorf("combines %d sums and %d maxima, but another rank has returned or has other lengths", len(sums), len(maxima)))
	}
	if len(c.message) > envelope {
		copy(c.message[C.HEADER+copy(c.message[C.HEADER:], sums):], maxima)
		c.reduce(c.message)
	}
	copy(sums, c.message[C.HEADER:])
	copy(maxima, c.message[C.HEADER+len(sums):])
}

// open reduces as much of the message as fits the envelope, and reports whether all ranks' headers were alike.
func (c *Comm) open() bool {
	c.reduce(c.message[:envelope])
	return c.message[0] != C.CONFLICT
}

// allLeave reports whether this call, and not a Combine, is the next collective of every rank.
func (c *Comm) allLeave() bool {
	c.message = append(c.message[:0], C.LEAVING, 0)
	return c.open()
}

func (c *Comm) reduce(message []float64) {
	t, known := c.types[len(message)]
	if !known {
		t = C.new_message_type(C.int(len(message)))
		c.types[len(message)] = t
	}
	C.reduce((*C.double)(&message[0]), t, c.merge, c.comm)
}

// abort ends the job once every rank, all of which have seen the conflict, has given its reason.
func (c *Comm) abort(reason error) {
	c.complain(reason)
	C.MPI_Barrier(c.comm)
	time.Sleep(200 * time.Millisecond) // for mpirun to pass the lines on
	C.MPI_Abort(c.comm, 1)
	os.Exit(1) // MPI only promises to try
}

func (c *Comm) complain(reason error) { fmt.Fprintf(os.Stderr, "mpi: rank %d %v\n", c.rank, reason) }

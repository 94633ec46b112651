//go:build mpi

package mpi

/*
#include <math.h>
#include <mpi.h>

// A message is one element of a contiguous type, so MPI cannot split it: the number
// of sums, the sums, then the maxima. Partners in a reduction hold the operands in
// opposite orders, so the bits must not depend on the order, even for NaNs and zeros.
static void merge(void *in, void *inout, int *count, MPI_Datatype *type) {
	int bytes;
	MPI_Type_size(*type, &bytes);
	int length = bytes / sizeof(double);
	const double *a = in;
	double *b = inout;
	for (int m = 0; m < *count; m++, a += length, b += length) {
		for (int i = 1; i < length; i++) {
			double v;
			if (i <= a[0] || (a[i] == 0 && b[i] == 0))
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

// A Comm is a group of ranks that solve together. Its messages never meet the
// program's own. It is valid until the body that received it returns.
type Comm struct {
	comm       C.MPI_Comm
	merge      C.MPI_Op
	types      map[int]C.MPI_Datatype // by the length of the message; nil once freed
	message    []float64
	rank, size int
}

func duplicate(parent C.MPI_Comm) (*Comm, error) {
	var code, rank, size C.int
	comm := C.duplicate(parent, &code)
	if err := check("MPI_Comm_dup", code); err != nil {
		return nil, err
	}
	C.MPI_Comm_rank(comm, &rank)
	C.MPI_Comm_size(comm, &size)
	return &Comm{comm: comm, merge: C.new_merge(), types: map[int]C.MPI_Datatype{}, rank: int(rank), size: int(size)}, nil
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

const notValid = "the Comm is valid only inside the Run or RunOn that made it"

func (c *Comm) valid() bool { return c != nil && c.types != nil }

// Combine replaces each element of sums by its sum over the ranks, and each of maxima
// by its maximum, in one MPI_Allreduce. A NaN on any rank gives NaN. Every rank must
// call it with the same lengths; it allocates only the first time it meets their total.
// An error inside MPI ends the job.
func (c *Comm) Combine(sums, maxima []float64) {
	if !c.valid() {
		panic("mpi: " + notValid)
	}
	c.message = append(c.message[:0], float64(len(sums)))
	c.message = append(c.message, sums...)
	c.message = append(c.message, maxima...)
	t, known := c.types[len(c.message)]
	if !known {
		t = C.new_message_type(C.int(len(c.message)))
		c.types[len(c.message)] = t
	}
	C.reduce((*C.double)(&c.message[0]), t, c.merge, c.comm)
	copy(sums, c.message[1:])
	copy(maxima, c.message[1+len(sums):])
}

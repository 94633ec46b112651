// Package schedule turns a graph into a program: scalar steps that run once, and
// kernels that run on each stripe of rows.
//
// It covers the graph with as few kernels as it can. A scalar factor or term joins the
// kernel that reads it, a node with one reader joins that reader, and sums that share a
// factor share a pass.
package schedule

import "github.com/hybridcg/hybridcg/solver/expr/internal/graph"

// A Program computes a formula and its derivatives. It works on a table of scalars, whose
// entries are slots, and on a table of stripes, whose entries are registers.
type Program struct {
	Scalars []float64 // with the constants in place
	Sums    int       // how many of the first slots take sums over the rows

	Loads  []Load
	Before []ScalarStep // the scalars that the Steps need
	Steps  []Step
	After  []ScalarStep // the rest, which may need the sums
	Stores []Store

	Value      Slot // of a sum; 0 for residuals
	ValueSteps int  // the Steps after these serve only derivatives

	Literal bool // its graph is, so it seldom runs

	Views       []View // the first registers
	Temporaries int    // the registers after them
}

// A Slot is an index in the table of scalars.
type Slot int32

// A Register is an index in the table of stripes.
type Register int32

// A Load copies x[At] to a slot.
type Load struct {
	Slot Slot
	At   int
}

// A Store adds to grad[At].
type Store struct {
	Operands
	At int
}

// Operands stand for (ab)c + d. That costs little more than one product alone.
type Operands struct{ A, B, C, D Slot }

// A ScalarStep sets Dst to its Operands if Op is graph.Mul, and else to Op(a, b).
type ScalarStep struct {
	Op  graph.Op
	Dst Slot
	Operands
}

// A View is a register that shows a stripe of a longer vector, from element At + the first row.
type View struct {
	Of     Vector
	Source int32 // numbers the data
	At     int
}

// A Vector is what a View shows.
type Vector uint8

// The vectors.
const (
	Ones Vector = iota
	Data
	X
	Grad
	Residuals
)

// A Step runs a kernel on a stripe.
type Step struct {
	Kernel Kernel
	Op     graph.Op // of a Call
	Inputs uint8    // how many of In it reads
	Dst    Register // if the Kernel is before Total
	In     [4]Register
	S      [4]Slot // its scalars
	Sums   Slot    // the first of its results

	Source  int32 // numbers the matrix
	At, Len int   // the variables that it reads, or whose derivatives it writes
}

// A Kernel is the kind of a Step. Those without a comment are methods of vec.Backend.
type Kernel uint8

// The kernels, with u for In[0] and c for S[0].
const (
	Affine Kernel = iota
	Combine2
	Combine3
	Product
	AddProduct
	AddProduct2
	RootOfProduct
	RootOfAddProduct

	AffineSums // and the rest, in the same order
	Combine2Sums
	Combine3Sums
	ProductSums
	AddProductSums
	AddProduct2Sums
	RootOfProductSums
	RootOfAddProductSums

	Quotient
	Reciprocal
	AtLeast
	Larger
	Call   // Op, on one or two inputs
	Count  // the row
	Gather // x[At + u]
	MulVec // the matrix times x[At:]

	Total
	Dots1
	Dots2
	Dots3
	Moments

	Scatter     // grad[At + In[1]] += cu
	MulTransVec // grad[At:] += cAᵀu

	SetColumns // jac[row, At + k] = S[k]·In[k]
	AddBand    // jac[row, At + row] += cu
	AddEntries // jac[row, At + In[1]] += cu
	AddRows    // jac[row, At:] += cu·A[row]
)

// Writes reports whether the step has a Dst.
func (s *Step) Writes() bool { return s.Kernel < Total }

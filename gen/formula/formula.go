package formula

import (
	"math"
	"slices"
)

// A Kernel is a straight-line formula for one element, free of any register width.
type Kernel struct {
	Name, Doc string
	Elem      Type
	Lanes     int

	Vectors, Scalars, Results []*Node // in the order of the signature
	Constants                 []*Node
	Body                      []*Node // arithmetic and reductions
	Stores                    []*Node // run last, so that an output may be an input too

	// Halved gives the lower half of the lanes the first half of the main loop's
	// elements, and the upper half the rest. A machine whose registers cannot hold
	// all the lanes then takes one half after the other and still reads each line once.
	Halved bool

	// Interleaved marks a long chain of steps that wait for each other. The steps of several
	// registers' worth of elements then take turns, and the constants stay in a table.
	Interleaved bool

	// Streamed is an output that goes past the caches when it is too long for them.
	Streamed *Node

	// NaNFrom names a result that is NaN exactly when the kernel's last, a maximum,
	// should be. Max drops NaNs; a sum of squares keeps them.
	NaNFrom string

	alsoFloat32 bool
}

// A Node is an operand, or an operation on earlier nodes.
type Node struct {
	Op   Op
	Name string // of a vector, scalar or result
	Args []*Node

	Narrow bool   // the vector holds float32s, although the arithmetic is in float64
	Bits   uint64 // of a constant, or how far a shift goes

	// ExactProduct marks a MulAdd whose product is not rounded even on a CPU that cannot fuse.
	ExactProduct bool
}

// An Op is the kind of a Node.
type Op int

// The kinds of Node, with a, b, c and d for its Args.
const (
	Vector     Op = iota // the element of a vector
	Scalar               // the same number for every element
	Constant             // likewise, and known to the generator
	Add                  // a + b
	Sub                  // a − b
	Mul                  // ab
	Div                  // a/b
	Sqrt                 // √a
	MulAdd               // ab + c, rounded once
	MulSub               // ab − c, rounded once
	Abs                  // |a|
	Lesser               // a if a < b, and else b: a NaN passes only as b
	Greater              // a if a > b, and else b
	IfLess               // c if a < b, and else d
	Where                // b if a ≠ c, which is 0, and else +0
	Root                 // (a − b + c) >> 1 on the bits, as unsigned integers: see root
	And                  // a & b on the bits, and so the next six
	Or                   // a | b
	Xor                  // a ^ b
	AddBits              // a + b
	SubBits              // a − b
	ShiftLeft            // a << Bits
	ShiftRight           // a >> Bits
	Dot                  // result += ab, rounded once
	Sum                  // result += a
	Max                  // result = a, if that is larger; a is an Abs
	Store                // the element of the named vector = a
	Touch                // load a, and drop it
)

func define(name string, lanes int, doc string, formula func(*Kernel)) *Kernel {
	k := &Kernel{Name: name, Doc: doc, Elem: Float64, Lanes: lanes}
	formula(k)
	return k
}

func add(list *[]*Node, op Op, name string, args ...*Node) *Node {
	n := &Node{Op: op, Name: name, Args: args}
	*list = append(*list, n)
	return n
}

func (k *Kernel) vector(name string) *Node { return add(&k.Vectors, Vector, name) }
func (k *Kernel) scalar(name string) *Node { return add(&k.Scalars, Scalar, name) }

// stored is a vector of the given type.
func (k *Kernel) stored(t Type, name string) *Node {
	v := k.vector(name)
	v.Narrow = t != k.Elem
	return v
}

func (k *Kernel) constant(value float64) *Node {
	bits := math.Float64bits(value)
	if i := slices.IndexFunc(k.Constants, func(c *Node) bool { return c.Bits == bits }); i >= 0 {
		return k.Constants[i]
	}
	c := add(&k.Constants, Constant, "")
	c.Bits = bits
	return c
}

func (k *Kernel) add(a, b *Node) *Node       { return add(&k.Body, Add, "", a, b) }
func (k *Kernel) sub(a, b *Node) *Node       { return add(&k.Body, Sub, "", a, b) }
func (k *Kernel) mul(a, b *Node) *Node       { return add(&k.Body, Mul, "", a, b) }
func (k *Kernel) div(a, b *Node) *Node       { return add(&k.Body, Div, "", a, b) }
func (k *Kernel) sqrt(a *Node) *Node         { return add(&k.Body, Sqrt, "", a) }
func (k *Kernel) mulAdd(a, b, c *Node) *Node { return add(&k.Body, MulAdd, "", a, b, c) }
func (k *Kernel) mulSub(a, b, c *Node) *Node { return add(&k.Body, MulSub, "", a, b, c) }
func (k *Kernel) abs(a *Node) *Node          { return add(&k.Body, Abs, "", a) }

func (k *Kernel) lesser(a, b *Node) *Node  { return add(&k.Body, Lesser, "", a, b) }
func (k *Kernel) greater(a, b *Node) *Node { return add(&k.Body, Greater, "", a, b) }
func (k *Kernel) where(a, b *Node) *Node   { return add(&k.Body, Where, "", a, b, k.constant(0)) }

// ifLess is c if a < b, and else d, as it is if a or b is NaN.
func (k *Kernel) ifLess(a, b, c, d *Node) *Node { return add(&k.Body, IfLess, "", a, b, c, d) }

// clamp keeps a NaN in a.
func (k *Kernel) clamp(a, lower, upper *Node) *Node { return k.lesser(upper, k.greater(lower, a)) }

// root is √(a/b) to within 10%, for positive a and b. The bits of a float64 are nearly
// linear in its logarithm, so three integer instructions replace a division and a root.
func (k *Kernel) root(a, b *Node) *Node { return add(&k.Body, Root, "", a, b, k.constant(0x1p1023)) }

func (k *Kernel) dot(name string, a, b *Node) { k.reduce(Dot, name, a, b) }
func (k *Kernel) absSum(name string, a *Node) { k.reduce(Sum, name, k.abs(a)) }
func (k *Kernel) absMax(name string, a *Node) { k.reduce(Max, name, k.abs(a)) }

func (k *Kernel) reduce(op Op, name string, args ...*Node) {
	k.Results = append(k.Results, add(&k.Body, op, name, args...))
}

func (k *Kernel) store(vector, value *Node) { add(&k.Stores, Store, vector.Name, value) }
func (k *Kernel) touch(vectors ...*Node)    { add(&k.Body, Touch, "", vectors...) }

// stream is store, for an output that the kernel does not read.
func (k *Kernel) stream(vector, value *Node) {
	k.store(vector, value)
	k.Streamed = vector
}

// Steps returns the formula in the order in which it runs.
func (k *Kernel) Steps() []*Node { return slices.Concat(k.Body, k.Stores) }

// TableName is the symbol of the kernel's constants. It is empty if they stay in registers.
func (k *Kernel) TableName() string {
	if !k.Interleaved || len(k.Constants) == 0 {
		return ""
	}
	return "constantsOf" + k.Name
}

// Storage is the type of a vector's elements in memory.
func (k *Kernel) Storage(vector string) Type {
	if slices.ContainsFunc(k.Vectors, func(v *Node) bool { return v.Name == vector && v.Narrow }) {
		return Float32
	}
	return k.Elem
}

// Writes reports whether the kernel stores to the vector.
func (k *Kernel) Writes(vector *Node) bool {
	return slices.ContainsFunc(k.Stores, func(s *Node) bool { return s.Name == vector.Name })
}

// Uses reports whether the body has a step of the given kind.
func (k *Kernel) Uses(op Op) bool {
	return slices.ContainsFunc(k.Body, func(n *Node) bool { return n.Op == op })
}

// Reads reports whether any of the steps takes n as an argument.
func Reads(steps []*Node, n *Node) bool {
	return slices.ContainsFunc(steps, func(s *Node) bool { return slices.Contains(s.Args, n) })
}

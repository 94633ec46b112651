package main

import "slices"

// A kernel is a straight-line formula for one element, free of any register width.
type kernel struct {
	name, doc string
	lanes     int

	vectors, scalars, results []*node // in the order of the signature
	body                      []*node // arithmetic and reductions
	stores                    []*node // run last, so that an output may be an input too

	// halved gives the lower half of the lanes the first half of the main loop's
	// elements, and the upper half the rest. AVX2, whose registers cannot hold all
	// the lanes, then takes one half after the other and still reads each line once.
	halved bool

	// streamed is an output that goes past the caches when it is too long for them.
	streamed *node

	// nanFrom names a result that is NaN exactly when the kernel's maximum
	// should be. The max instructions drop NaNs; a sum of squares keeps them.
	nanFrom string
}

// A node is an operand, or an operation on earlier nodes.
type node struct {
	op   opcode
	name string // of a vector, scalar or result
	args []*node
}

type opcode int

const (
	opVector opcode = iota // the element of a vector
	opScalar               // the same number for every element
	opAdd                  // a + b
	opSub                  // a − b
	opMul                  // ab
	opMulAdd               // ab + c, rounded once
	opMulSub               // ab − c, rounded once
	opAbs                  // |a|
	opDot                  // result += ab, rounded once
	opSum                  // result += a
	opMax                  // result = a, if that is larger
	opStore                // the element of the named vector = a
	opTouch                // load a, and drop it
)

func define(name string, lanes int, doc string, formula func(*kernel)) *kernel {
	k := &kernel{name: name, doc: doc, lanes: lanes}
	formula(k)
	return k
}

func add(list *[]*node, op opcode, name string, args ...*node) *node {
	n := &node{op, name, args}
	*list = append(*list, n)
	return n
}

func (k *kernel) vector(name string) *node { return add(&k.vectors, opVector, name) }
func (k *kernel) scalar(name string) *node { return add(&k.scalars, opScalar, name) }

func (k *kernel) add(a, b *node) *node       { return add(&k.body, opAdd, "", a, b) }
func (k *kernel) sub(a, b *node) *node       { return add(&k.body, opSub, "", a, b) }
func (k *kernel) mul(a, b *node) *node       { return add(&k.body, opMul, "", a, b) }
func (k *kernel) mulAdd(a, b, c *node) *node { return add(&k.body, opMulAdd, "", a, b, c) }
func (k *kernel) mulSub(a, b, c *node) *node { return add(&k.body, opMulSub, "", a, b, c) }
func (k *kernel) abs(a *node) *node          { return add(&k.body, opAbs, "", a) }

func (k *kernel) dot(name string, a, b *node) { k.reduce(opDot, name, a, b) }
func (k *kernel) absSum(name string, a *node) { k.reduce(opSum, name, k.abs(a)) }
func (k *kernel) absMax(name string, a *node) { k.reduce(opMax, name, k.abs(a)) }

func (k *kernel) reduce(op opcode, name string, args ...*node) {
	k.results = append(k.results, add(&k.body, op, name, args...))
}

func (k *kernel) store(vector, value *node) { add(&k.stores, opStore, vector.name, value) }
func (k *kernel) touch(vectors ...*node)    { add(&k.body, opTouch, "", vectors...) }

// stream is store, for an output that the kernel does not read.
func (k *kernel) stream(vector, value *node) {
	k.store(vector, value)
	k.streamed = vector
}

// steps returns the formula in the order in which it runs.
func (k *kernel) steps() []*node { return slices.Concat(k.body, k.stores) }

func (k *kernel) writes(vector *node) bool {
	return slices.ContainsFunc(k.stores, func(s *node) bool { return s.name == vector.name })
}

func (k *kernel) uses(op opcode) bool {
	return slices.ContainsFunc(k.body, func(n *node) bool { return n.op == op })
}

// reads reports whether any of the steps takes n as an argument.
func reads(steps []*node, n *node) bool {
	return slices.ContainsFunc(steps, func(s *node) bool { return slices.Contains(s.args, n) })
}

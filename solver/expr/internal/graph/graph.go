// Package graph holds a formula as a graph of operations, in which equal terms are one
// node, and differentiates it.
//
// A node is a scalar if it is the same in every row. A literal graph computes what was
// written. A fast graph moves scalar factors outwards through products, quotients and
// sums over the rows, where they cost nothing, and takes powers by exp and log. It may
// give NaN or ±∞ where the literal graph does not. Neither reorders additions.
package graph

import "math"

// An ID names a node. Its arguments have smaller ones.
type ID int32

// None is no node.
const None ID = 0

// A Node is one operation. Op says which fields it uses.
type Node struct {
	Op     Op
	ByRow  bool // it is not a scalar
	Active bool // it depends on x
	Summed bool // it depends on a Sum
	A, B   ID
	Source int32
	At     int
	Len    int
	Value  float64
}

// A Graph grows as its methods are asked for nodes that it lacks.
type Graph struct {
	fast   bool
	nodes  []Node
	table  []ID         // the nodes by their hash, with open addressing
	powers map[ID]power // the nodes of a fast graph that stand for a constant power
}

// NewLiteral returns an empty literal graph, with room for the given number of nodes.
func NewLiteral(room int) *Graph {
	return &Graph{nodes: make([]Node, 1, room+1), table: make([]ID, 256)}
}

// IsFast reports whether g is a fast graph, and not a literal one.
func (g *Graph) IsFast() bool { return g.fast }

// Len exceeds every ID.
func (g *Graph) Len() int { return len(g.nodes) }

// Node returns a node, which the caller must not change.
func (g *Graph) Node(id ID) *Node { return &g.nodes[id] }

// Const returns a number.
func (g *Graph) Const(value float64) ID { return g.intern(Node{Op: Const, Value: value}) }

// Leaf returns a node that reads x, the data or the row: an Op from Variable to Dot.
func (g *Graph) Leaf(n Node) ID {
	n.ByRow = n.Op != Variable
	n.Active = n.Op == Variable || n.Op == Window || n.Op == Gather || n.Op == Dot
	return g.intern(n)
}

// IsConst reports whether id is the given number.
func (g *Graph) IsConst(id ID, value float64) bool {
	return g.nodes[id].Op == Const && g.nodes[id].Value == value
}

// HasProduct reports whether the graph multiplies two nodes that are not scalars.
func (g *Graph) HasProduct(a, b ID) bool {
	return *g.find(&Node{Op: Mul, A: min(a, b), B: max(a, b)}) != None
}

// operation returns op(a, b) as it stands, or its value if that is known.
func (g *Graph) operation(op Op, a, b ID) ID {
	x, y := &g.nodes[a], &g.nodes[b]
	if x.Op == Const && (b == None || y.Op == Const) {
		return g.Const(op.Eval(x.Value, y.Value))
	}
	return g.intern(Node{
		Op: op, A: a, B: b,
		ByRow: op != Sum && (x.ByRow || y.ByRow), Active: x.Active || y.Active, Summed: op == Sum || x.Summed || y.Summed,
	})
}

// commutative puts the arguments in one order: a constant first, then a scalar, then the older.
func (g *Graph) commutative(op Op, a, b ID) ID {
	if x, y := g.rank(a), g.rank(b); x > y || x == y && a > b {
		a, b = b, a
	}
	return g.operation(op, a, b)
}

func (g *Graph) rank(id ID) int {
	switch n := &g.nodes[id]; {
	case n.Op == Const:
		return 0
	case !n.ByRow:
		return 1
	}
	return 2
}

// intern returns the ID of n, and adds n if it is new.
func (g *Graph) intern(n Node) ID {
	if entry := g.find(&n); *entry != None {
		return *entry
	}
	if 2*len(g.nodes) > len(g.table) {
		g.table = make([]ID, 4*len(g.table))
		for id := 1; id < len(g.nodes); id++ {
			*g.find(&g.nodes[id]) = ID(id)
		}
	}
	id := ID(len(g.nodes))
	*g.find(&n), g.nodes = id, append(g.nodes, n)
	return id
}

// find returns the entry of the table that holds n, or else is to hold it.
func (g *Graph) find(n *Node) *ID {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ
	bits := math.Float64bits(n.Value)
	hash := uint64(n.Op)
	for _, word := range [...]uint64{uint64(n.A)<<32 | uint64(n.B), uint64(n.Source)<<32 ^ uint64(n.At), bits} {
		hash = (hash ^ word) * golden
		hash ^= hash >> 32
	}
	for hash = hash * golden >> 32; ; hash++ {
		entry := &g.table[hash&uint64(len(g.table)-1)]
		m := &g.nodes[*entry]
		if *entry == None || m.Op == n.Op && m.A == n.A && m.B == n.B &&
			m.Source == n.Source && m.At == n.At && m.Len == n.Len && math.Float64bits(m.Value) == bits {
			return entry
		}
	}
}

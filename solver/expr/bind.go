package expr

import (
	"maps"
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/syntax"
)

// A binding gives the names of a formula their meaning, and so builds its literal graph.
type binding struct {
	formula string
	spec    Spec
	nodes   []syntax.Node
	params  map[string]param // those of the Spec
	terms   map[string]int   // the node of each named term so far
	table

	graph   *graph.Graph
	values  []graph.ID // by node
	root    graph.ID
	indices []index
	rowAt   int // where i first stands, or −1
}

func bind(s source, all *params) (*binding, error) {
	switch {
	case s.spec.Rows < 0:
		return nil, invalid("Rows is %d, and must not be negative", s.spec.Rows)
	case s.spec.Workers < 0:
		return nil, invalid("Workers is %d, and must not be negative", s.spec.Workers)
	}
	nodes, mistake := syntax.Parse(s.formula)
	if mistake != nil {
		return nil, located(s.formula, mistake)
	}
	b := &binding{
		formula: s.formula, spec: s.spec, nodes: nodes, params: map[string]param{}, terms: map[string]int{},
		table: table{rows: s.spec.Rows, sources: map[string]int32{}},
		graph: graph.NewLiteral(2*len(nodes) + 64), values: make([]graph.ID, len(nodes)), rowAt: -1,
	}
	for _, declaration := range s.spec.Params {
		name, _, _ := parseParam(declaration)
		b.params[name] = all.byName[name]
	}
	if mistake := b.build(); mistake != nil {
		return nil, located(s.formula, mistake)
	}
	return b, b.checkUse()
}

// source returns what it takes to compile the formula again, whatever the caller does to the Spec's map and names.
func (b *binding) source() source {
	s := b.spec
	s.Params, s.Data = slices.Clone(s.Params), make(map[string][]float64, len(b.data))
	for name, k := range b.sources {
		s.Data[name] = b.data[k]
	}
	return source{b.formula, s}
}

func (b *binding) build() (mistake *syntax.Error) {
	// The arguments of dot are names that have no value in a row.
	skipped := make([]bool, len(b.nodes))
	for _, n := range b.nodes {
		for _, arg := range n.Args {
			skipped[arg] = n.Kind == syntax.Call && n.Text == "dot"
		}
	}
	for k, n := range b.nodes {
		if skipped[k] {
			continue
		}
		if b.values[k], mistake = b.value(n); mistake != nil {
			return mistake
		}
	}
	b.root = b.values[len(b.nodes)-1]

	if b.rows == 0 && b.rowAt >= 0 {
		return syntax.Errorf(b.rowAt, "no column gives the number of rows: set Rows")
	}
	b.rows = max(b.rows, 1)
	return b.checkIndices()
}

func (b *binding) value(n syntax.Node) (graph.ID, *syntax.Error) {
	g := b.graph
	var x [2]graph.ID
	for i, arg := range n.Args[:min(len(n.Args), len(x))] {
		x[i] = b.values[arg]
	}
	switch n.Kind {
	case syntax.Number:
		return g.Const(n.Value), nil
	case syntax.Name:
		return b.name(n)
	case syntax.Index:
		return b.element(n, x[0])
	case syntax.Call:
		return b.call(n)
	case syntax.Negate:
		return g.Neg(x[0]), nil
	case syntax.Add:
		return g.Add(x[0], x[1]), nil
	case syntax.Subtract:
		return g.Sub(x[0], x[1]), nil
	case syntax.Multiply:
		return g.Mul(x[0], x[1]), nil
	case syntax.Divide:
		return g.Div(x[0], x[1]), nil
	case syntax.Power:
		return g.Apply(graph.Pow, x[0], x[1]), nil
	}
	return graph.None, b.define(n)
}

func (b *binding) define(n syntax.Node) *syntax.Error {
	if _, ok := b.params[n.Text]; ok {
		return syntax.Errorf(n.At, "%.40q is a parameter, and cannot name a term", n.Text)
	}
	if _, ok := b.terms[n.Text]; ok {
		return syntax.Errorf(n.At, "%.40q already names a term", n.Text)
	}
	b.terms[n.Text] = n.Args[0]
	return nil
}

// name looks among the terms, the parameters, the data and the built-in names, in that order.
func (b *binding) name(n syntax.Node) (graph.ID, *syntax.Error) {
	if node, ok := b.terms[n.Text]; ok {
		return b.values[node], nil
	}
	p, isParam := b.params[n.Text]
	_, isData := b.spec.Data[n.Text]
	_, isFunction := functions[n.Text]
	switch {
	case isParam && isData:
		return graph.None, syntax.Errorf(n.At, "%.40q is in both Params and Data", n.Text)
	case p.isVector:
		return graph.None, syntax.Errorf(n.At, "%.40q is a vector: give it an index, or use it in dot", n.Text)
	case isParam:
		return b.graph.Leaf(graph.Node{Op: graph.Variable, At: p.at}), nil
	case isData:
		source, mistake := b.useData(n, b.spec.Data[n.Text], 1)
		return b.graph.Leaf(graph.Node{Op: graph.Column, Source: source}), mistake
	case n.Text == "pi":
		return b.graph.Const(math.Pi), nil
	case n.Text == "i":
		if b.rowAt < 0 {
			b.rowAt = n.At
		}
		return b.graph.Leaf(graph.Node{Op: graph.Row}), nil
	case isFunction:
		return graph.None, syntax.Errorf(n.At, "%s is a function: write %[1]s(…)", n.Text)
	}
	return graph.None, b.unknown(n)
}

func (b *binding) unknown(n syntax.Node) *syntax.Error {
	known := slices.Concat(slices.Collect(maps.Keys(b.terms)), slices.Collect(maps.Keys(b.params)), slices.Collect(maps.Keys(b.spec.Data)))
	if len(n.Text) > 1 { // any letter is as near to i as to the name that was meant
		known = append(known, "pi")
	}
	return syntax.Errorf(n.At, "unknown name %.40q; the nearest is %.40q", n.Text, nearest(n.Text, slices.Values(known)))
}

// vector returns the vector parameter that a node names.
func (b *binding) vector(n syntax.Node) (param, *syntax.Error) {
	p, isParam := b.params[n.Text]
	_, isData := b.spec.Data[n.Text]
	_, isTerm := b.terms[n.Text]
	switch {
	case isParam && isData:
		return p, syntax.Errorf(n.At, "%.40q is in both Params and Data", n.Text)
	case p.isVector:
		return p, nil
	case isParam:
		return p, syntax.Errorf(n.At, `%.40q is not a vector: Params declares one as in "w[20]"`, n.Text)
	case isData || isTerm:
		return p, syntax.Errorf(n.At, "%.40q is not a vector parameter: its name alone gives its value in the row", n.Text)
	}
	if _, isFunction := functions[n.Text]; isFunction {
		return p, syntax.Errorf(n.At, "%s is a function: write %[1]s(…)", n.Text)
	}
	return p, b.unknown(n)
}

// checkUse finds a parameter on which the formula's value does not depend.
func (b *binding) checkUse() error {
	needed, used := make([]bool, len(b.nodes)), make(map[string]bool, len(b.params))
	needed[len(b.nodes)-1] = true
	for k, n := range slices.Backward(b.nodes) {
		if !needed[k] {
			continue
		}
		for _, arg := range n.Args {
			needed[arg] = true
		}
		if node, isTerm := b.terms[n.Text]; n.Kind == syntax.Name && isTerm {
			needed[node] = needed[node] || node < k
		} else if n.Kind == syntax.Name || n.Kind == syntax.Index {
			used[n.Text] = true
		}
	}
	for k, declaration := range b.spec.Params {
		if name, _, _ := parseParam(declaration); !used[name] {
			return invalid("the formula does not use the parameter %.40q, Params[%d]", name, k)
		}
	}
	return nil
}

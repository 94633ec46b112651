package expr

import (
	"maps"

	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/syntax"
)

var functions = map[string]graph.Op{
	"exp": graph.Exp, "expm1": graph.Expm1, "log": graph.Log, "log1p": graph.Log1p, "sqrt": graph.Sqrt,
	"sin": graph.Sin, "cos": graph.Cos, "tan": graph.Tan, "atan": graph.Atan, "tanh": graph.Tanh,
	"sigmoid": graph.Sigmoid, "softplus": graph.Softplus, "erf": graph.Erf, "lgamma": graph.Lgamma,
	"abs": graph.Abs, "pow": graph.Pow, "max": graph.Max, "min": graph.Max, "dot": graph.Dot,
}

func (b *binding) call(n syntax.Node) (graph.ID, *syntax.Error) {
	g := b.graph
	op, known := functions[n.Text]
	args, wanted := 1, "one argument"
	if op == graph.Pow || op == graph.Max || op == graph.Dot {
		args, wanted = 2, "two arguments"
	}
	switch {
	case !known:
		return graph.None, syntax.Errorf(n.At, "unknown function %.40q; the nearest is %q", n.Text, nearest(n.Text, maps.Keys(functions)))
	case len(n.Args) != args:
		return graph.None, syntax.Errorf(n.At, "%s takes %s, not %d", n.Text, wanted, len(n.Args))
	case op == graph.Dot:
		return b.dot(b.nodes[n.Args[0]], b.nodes[n.Args[1]])
	case args == 1:
		return g.Apply(op, b.values[n.Args[0]], graph.None), nil
	}
	x, y := b.values[n.Args[0]], b.values[n.Args[1]]
	if n.Text == "min" {
		return g.Neg(g.Apply(op, g.Neg(x), g.Neg(y))), nil
	}
	return g.Apply(op, x, y), nil
}

// dot takes its arguments in either order.
func (b *binding) dot(matrix, vector syntax.Node) (graph.ID, *syntax.Error) {
	for _, arg := range []syntax.Node{matrix, vector} {
		if arg.Kind != syntax.Name {
			return graph.None, syntax.Errorf(arg.At, "dot takes two names: a matrix in Data and a vector in Params")
		}
	}
	if b.params[matrix.Text].isVector && !b.params[vector.Text].isVector {
		matrix, vector = vector, matrix
	}
	p, mistake := b.vector(vector)
	if mistake != nil {
		return graph.None, mistake
	}
	_, isParam := b.params[matrix.Text]
	_, isTerm := b.terms[matrix.Text]
	values, isData := b.spec.Data[matrix.Text]
	switch {
	case isParam || isTerm:
		return graph.None, syntax.Errorf(matrix.At, "%.40q is not a matrix in Data", matrix.Text)
	case !isData:
		return graph.None, b.unknown(matrix)
	}
	source, mistake := b.useData(matrix, values, p.length)
	return b.graph.Leaf(graph.Node{Op: graph.Dot, Source: source, At: p.at, Len: p.length}), mistake
}

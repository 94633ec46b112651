package expr

import (
	"fmt"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/expr/internal/machine"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// A Spec says what the names in a formula stand for.
type Spec struct {
	// Params names the parameters: "tau", or "w[20]" for a vector. x holds them in this order.
	Params []string

	// Data holds columns, and matrices by rows. Those that the formula does not use are ignored.
	// The slices are kept and read at every call, so their elements may be changed between calls.
	Data map[string][]float64

	// Rows is needed only if no column or matrix gives it. A formula with neither those
	// nor i has one row by default.
	Rows int

	// Workers is the most goroutines that share the rows of a call; 0 means 1. The
	// results have the same bits for any number.
	Workers int
}

// An Expr is a compiled formula. Its calls allocate nothing. It keeps their working
// memory, so it serves one goroutine at a time.
type Expr struct {
	params     params
	rows       int
	writesRows bool // see machine.Machine

	// An Expr has one source, and one machine of each kind, for each formula that was added.
	sources         []source
	sums, residuals [forms][]*machine.Machine
}

// A source is a formula and what it was compiled with.
type source struct {
	formula string
	spec    Spec
}

// The two forms of a formula: see package graph. The literal one runs only if the fast one gave a NaN or ±∞.
const (
	fast = iota
	literal
	forms
)

// Compile prepares a formula and its derivatives. Every error wraps [solver.ErrInvalid].
func Compile(formula string, s Spec) (*Expr, error) { return compile(source{formula, s}) }

// Add returns the sum of formulas that may have different rows, such as a likelihood and
// its penalty. Parameters of the same name are one parameter, and x holds them in the order
// in which they first appear. The residuals of the terms follow each other.
func Add(terms ...*Expr) (*Expr, error) {
	var sources []source
	for k, e := range terms {
		if e == nil || e.sources == nil {
			return nil, invalid("term %d of Add was not compiled", k)
		}
		sources = append(sources, e.sources...)
	}
	if len(sources) == 0 {
		return nil, invalid("Add needs at least one term")
	}
	return compile(sources...)
}

func compile(sources ...source) (*Expr, error) {
	e := &Expr{}
	for _, s := range sources {
		if err := e.params.declare(s.spec.Params); err != nil {
			return nil, err
		}
	}
	for _, s := range sources {
		b, err := bind(s, &e.params)
		if err != nil {
			return nil, err
		}
		if b.rows > maxCount-e.rows {
			return nil, invalid("there are more rows than the limit of %d", maxCount)
		}
		g, root := b.graph.Fast(b.root)
		m := machine.New(
			machine.Problem{Data: b.data, Rows: b.rows, Variables: e.params.variables, Workers: s.spec.Workers, First: e.rows == 0, Backend: vec.Active},
			schedule.Sum(g, root, b.rows), schedule.Sum(b.graph, b.root, b.rows),
			schedule.Jacobian(g, root), schedule.Jacobian(b.graph, b.root),
		)
		e.rows += b.rows
		e.sources, e.writesRows = append(e.sources, b.source()), e.writesRows || m[fast].WritesRows()
		for form := range forms {
			e.sums[form], e.residuals[form] = append(e.sums[form], &m[form]), append(e.residuals[form], &m[forms+form])
		}
	}
	return e, nil
}

// Rows returns the number of rows, which is the length of r.
func (e *Expr) Rows() int { return e.rows }

// Variables returns the length of x.
func (e *Expr) Variables() int { return e.params.variables }

// Sum is a [solver.Func]. It returns the formula summed over the rows, and sets grad to
// its gradient unless grad is nil. Like a kernel, it panics if a length is wrong.
func (e *Expr) Sum(grad, x []float64) float64 {
	if n := e.Variables(); len(x) != n || len(grad) != n && grad != nil {
		e.panicOnLengths("grad", grad, x)
	}
	var f, checksum float64
	for _, m := range e.sums[fast] {
		term, check := m.Sum(grad, x)
		f, checksum = f+term, checksum+check
	}
	if e.writesRows {
		checksum += vec.Active.Total(grad)
	}
	if 0*checksum == 0 { // it is finite
		return f
	}
	f = 0
	for _, m := range e.sums[literal] {
		term, _ := m.Sum(grad, x)
		f += term
	}
	return f
}

// Residuals is a Func of package fit. It sets r to the formula in each row, and jac to its
// derivatives by rows unless jac is nil. Like a kernel, it panics if a length is wrong.
func (e *Expr) Residuals(r, jac, x []float64) {
	if len(x) != e.Variables() || len(r) != e.rows {
		e.panicOnLengths("r", r, x)
	}
	if jac != nil && (len(jac)%len(x) != 0 || len(jac)/len(x) != len(r)) {
		e.panicOnLengths("jac", jac, x)
	}
	for k, m := range e.residuals[fast] {
		var rows []float64
		if jac != nil {
			rows, jac = jac[:m.Rows*len(x)], jac[m.Rows*len(x):]
		}
		if finite := m.Residuals(r[:m.Rows], rows, x); !finite {
			e.residuals[literal][k].Residuals(r[:m.Rows], rows, x)
		}
		r = r[m.Rows:]
	}
}

func (e *Expr) panicOnLengths(name string, output, x []float64) {
	panic(fmt.Sprintf("expr: length mismatch: len(%s) = %d and len(x) = %d, but the formula has %d rows and %d variables",
		name, len(output), len(x), e.rows, e.Variables()))
}

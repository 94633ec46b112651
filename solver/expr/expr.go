package expr

import (
	"fmt"
	"math"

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
	params *params
	terms  []term
	rows   int
}

// A term is one formula of an Expr, over its own rows.
type term struct {
	source
	rows           int
	sum, residuals [2]*machine.Machine // fast and literal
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
)

// Compile prepares a formula and its derivatives. Every error wraps [solver.ErrInvalid].
func Compile(formula string, s Spec) (*Expr, error) { return compile(source{formula, s}) }

// Add returns the sum of formulas that may have different rows, such as a likelihood and
// its penalty. Parameters of the same name are one parameter, and x holds them in the order
// in which they first appear. The residuals of the terms follow each other.
func Add(terms ...*Expr) (*Expr, error) {
	var sources []source
	for k, e := range terms {
		if e == nil || e.params == nil {
			return nil, invalid("term %d of Add was not compiled", k)
		}
		for _, t := range e.terms {
			sources = append(sources, t.source)
		}
	}
	if len(sources) == 0 {
		return nil, invalid("Add needs at least one term")
	}
	return compile(sources...)
}

func compile(sources ...source) (*Expr, error) {
	e := &Expr{params: &params{}}
	for _, s := range sources {
		if err := e.params.declare(s.spec.Params); err != nil {
			return nil, err
		}
	}
	for _, s := range sources {
		b, err := bind(s, e.params)
		if err != nil {
			return nil, err
		}
		if b.rows > maxCount-e.rows {
			return nil, invalid("there are more rows than the limit of %d", maxCount)
		}
		g, root := b.graph.Fast(b.root)
		m := machine.New(
			machine.Problem{Data: b.data, Rows: b.rows, Variables: e.params.variables, Workers: s.spec.Workers, Backend: vec.Active},
			schedule.Sum(g, root, b.rows), schedule.Sum(b.graph, b.root, b.rows),
			schedule.Jacobian(g, root), schedule.Jacobian(b.graph, b.root),
		)
		e.rows += b.rows
		e.terms = append(e.terms, term{
			source: b.source(), rows: b.rows,
			sum: [...]*machine.Machine{&m[0], &m[1]}, residuals: [...]*machine.Machine{&m[2], &m[3]},
		})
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
	checkLength("x", x, e.Variables())
	if grad != nil {
		checkLength("grad", grad, len(x))
	}
	if f := e.sum(fast, grad, x); isFinite(f) && allFinite(grad) {
		return f
	}
	return e.sum(literal, grad, x)
}

func (e *Expr) sum(form int, grad, x []float64) (f float64) {
	clear(grad)
	for i := range e.terms {
		f += e.terms[i].sum[form].Sum(grad, x)
	}
	return f
}

// Residuals is a Func of package fit. It sets r to the formula in each row, and jac to its
// derivatives by rows unless jac is nil. Like a kernel, it panics if a length is wrong.
func (e *Expr) Residuals(r, jac, x []float64) {
	checkLength("x", x, e.Variables())
	checkLength("r", r, e.rows)
	if jac != nil && (len(jac)%len(x) != 0 || len(jac)/len(x) != len(r)) {
		panic(fmt.Sprintf("expr: length mismatch: len(jac) = %d, but the formula has %d rows of %d variables", len(jac), len(r), len(x)))
	}
	for i := range e.terms {
		t := &e.terms[i]
		var rows []float64
		if jac != nil {
			rows, jac = jac[:t.rows*len(x)], jac[t.rows*len(x):]
		}
		if finite := t.residuals[fast].Residuals(r[:t.rows], rows, x); !finite {
			t.residuals[literal].Residuals(r[:t.rows], rows, x)
		}
		r = r[t.rows:]
	}
}

func checkLength(name string, v []float64, want int) {
	if len(v) != want {
		panic(mismatch(name, len(v), want))
	}
}

func mismatch(name string, got, want int) string {
	return fmt.Sprintf("expr: length mismatch: len(%s) = %d, but the formula needs %d", name, got, want)
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// allFinite may say no near overflow, too.
func allFinite(v []float64) bool {
	if len(v) > 8 {
		return isFinite(vec.Active.Total(v))
	}
	var sum float64
	for _, x := range v {
		sum += x
	}
	return isFinite(sum)
}

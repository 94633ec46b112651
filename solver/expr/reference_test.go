package expr_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/hybridcg/hybridcg/solver/expr"
)

// A dual number carries a value and its derivative along one variable. To first order,
// rounding moves each by at most the unit roundoff times its bound.
type dual struct{ v, d, vBound, dBound float64 }

func given(v, d float64) dual { return dual{v, d, math.Abs(v), 0} }

func (a dual) plus(b dual) dual {
	return dual{a.v + b.v, a.d + b.d, a.vBound + b.vBound, a.dBound + b.dBound + math.Abs(a.d) + math.Abs(b.d)}
}

func (a dual) times(b dual) dual {
	return dual{a.v * b.v, a.d*b.v + a.v*b.d, a.vBound*math.Abs(b.v) + b.vBound*math.Abs(a.v),
		a.dBound*math.Abs(b.v) + b.dBound*math.Abs(a.v) + a.vBound*math.Abs(b.d) + b.vBound*math.Abs(a.d)}
}

func (a dual) neg() dual { return dual{-a.v, -a.d, a.vBound, a.dBound} }

// A function comes with its derivative.
type function struct{ f, slope func(float64) float64 }

func (f function) of(a dual) dual {
	y, slope, h := f.f(a.v), f.slope(a.v), 1e-7*math.Abs(a.v)+1e-100
	bend := math.Abs(f.slope(a.v+h)-slope) / h
	return dual{y, slope * a.d, math.Abs(slope)*a.vBound + math.Abs(y),
		math.Abs(slope)*a.dBound + (bend*a.vBound+math.Abs(slope)+1)*math.Abs(a.d)}
}

func power(p float64) function {
	return function{func(x float64) float64 { return math.Pow(x, p) }, func(x float64) float64 { return p * math.Pow(x, p-1) }}
}

func sigmoid(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
func lgamma(x float64) float64  { y, _ := math.Lgamma(x); return y }

// digamma steps up to where gonum's is exact to rounding.
func digamma(x float64) (sum float64) {
	for k := range 50 {
		sum -= 1 / (x + float64(k))
	}
	return sum + mathext.Digamma(x+50)
}

var functions = map[string]function{
	"exp":      {math.Exp, math.Exp},
	"expm1":    {math.Expm1, math.Exp},
	"log":      {math.Log, power(-1).f},
	"log1p":    {math.Log1p, func(x float64) float64 { return 1 / (1 + x) }},
	"sqrt":     power(0.5),
	"sin":      {math.Sin, math.Cos},
	"cos":      {math.Cos, func(x float64) float64 { return -math.Sin(x) }},
	"tan":      {math.Tan, func(x float64) float64 { return math.Pow(math.Cos(x), -2) }},
	"atan":     {math.Atan, func(x float64) float64 { return 1 / (1 + x*x) }},
	"tanh":     {math.Tanh, func(x float64) float64 { return math.Pow(math.Cosh(x), -2) }},
	"sigmoid":  {sigmoid, func(x float64) float64 { return sigmoid(x) * sigmoid(-x) }},
	"softplus": {func(x float64) float64 { return math.Log1p(math.Exp(x)) }, sigmoid},
	"erf":      {math.Erf, func(x float64) float64 { return 2 / math.SqrtPi * math.Exp(-x*x) }},
	"lgamma":   {lgamma, digamma},
	"abs":      {math.Abs, func(x float64) float64 { return math.Copysign(1, x) }},
}

// A point is where a reference is evaluated: a row, and the variable along which it differentiates.
type point struct {
	x          []float64
	row, along int
}

func (p point) variable(k int) dual {
	if k == p.along {
		return given(p.x[k], 1)
	}
	return given(p.x[k], 0)
}

// A reference is a formula, with a plain evaluator that shares nothing with the package.
type reference struct {
	text string
	eval func(point) dual
}

// A generator draws formulas over a, b, the vectors w[3] and u[rows + 2], and some data.
type generator struct {
	*rand.Rand
	spec        expr.Spec
	definitions string
	terms       []reference
}

const wAt, uAt = 2, 5

func newGenerator(seed uint64, rows int) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.spec = expr.Spec{Params: []string{"a", "b", "w[3]", fmt.Sprintf("u[%d]", rows+2)}, Rows: rows, Data: map[string][]float64{
		"t": g.vector(rows), "y": g.vector(rows), "A": g.vector(3 * rows), "k": make([]float64, rows), "zero": make([]float64, rows),
	}}
	for i := range rows {
		g.spec.Data["k"][i] = float64(g.IntN(3))
	}
	return g
}

func (g *generator) vector(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 0.2 + 1.5*g.Float64()
	}
	return v
}

// formula names some terms, and reads every parameter in a last one whose factor is 0.
func (g *generator) formula() reference {
	for k := range g.IntN(4) {
		term := g.draw(2)
		g.definitions += fmt.Sprintf("z%d = %s; ", k, term.text)
		g.terms = append(g.terms, reference{fmt.Sprint("z", k), term.eval})
	}
	value := g.draw(1 + g.IntN(4))
	if g.IntN(4) == 0 { // 0·∞ in the gradient calls for the literal form
		value.text += " + sqrt(a*zero + b*zero)"
	}
	return reference{g.definitions + value.text + " + 0*(a + b + w[0] + u[0])", value.eval}
}

func (g *generator) leaf() reference {
	if len(g.terms) > 0 && g.IntN(3) == 0 {
		return g.terms[g.IntN(len(g.terms))]
	}
	data, c, k := g.spec.Data, float64(g.IntN(7))/2+0.5, g.IntN(3)
	column := func(name string) reference {
		return reference{name, func(p point) dual { return given(data[name][p.row], 0) }}
	}
	variable := func(text string, at func(row int) int) reference {
		return reference{text, func(p point) dual { return p.variable(at(p.row)) }}
	}
	common := []reference{
		column("t"), column("y"),
		variable("a", func(int) int { return 0 }), variable("b", func(int) int { return 1 }),
		{fmt.Sprint(c), func(point) dual { return given(c, 0) }},
		variable(fmt.Sprintf("w[%d]", k), func(int) int { return wAt + k }),
		variable(fmt.Sprintf("u[i+%d]", k), func(row int) int { return uAt + row + k }),
	}
	rare := []reference{
		{"pi", func(point) dual { return given(math.Pi, 0) }},
		{"(i/64 + 0.1)", func(p point) dual { return given(float64(p.row)/64+0.1, 0) }},
		variable("w[k]", func(row int) int { return wAt + int(data["k"][row]) }),
		variable("u[2 - k]", func(row int) int { return uAt + 2 - int(data["k"][row]) }),
		variable(fmt.Sprintf("u[%d - i]", g.spec.Rows), func(row int) int { return uAt + g.spec.Rows - row }),
		{"dot(A, w)", func(p point) (sum dual) {
			for j := range 3 {
				sum = sum.plus(given(data["A"][3*p.row+j], 0).times(p.variable(wAt + j)))
			}
			return sum
		}},
	}
	if g.IntN(5) == 0 {
		return rare[g.IntN(len(rare))]
	}
	return common[g.IntN(len(common))]
}

var functionNames = slices.Sorted(maps.Keys(functions))

func (g *generator) draw(depth int) reference {
	if depth == 0 || g.IntN(8) == 0 {
		return g.leaf()
	}
	a, b := g.draw(depth-1), g.draw(depth-1)
	of := func(layout string, f func(a, b dual) dual) reference {
		return reference{fmt.Sprintf(layout, a.text, b.text), func(p point) dual { return f(a.eval(p), b.eval(p)) }}
	}
	switch g.IntN(16) {
	case 0, 1, 2:
		return of("(%s + %s)", dual.plus)
	case 3, 4:
		return of("(%s - %s)", func(a, b dual) dual { return a.plus(b.neg()) })
	case 5, 6, 7:
		return of("(%s*%s)", dual.times)
	case 8, 9:
		return of("(%s/%s)", func(a, b dual) dual { return a.times(power(-1).of(b)) })
	case 10:
		return of("(-%[1]s)", func(a, _ dual) dual { return a.neg() })
	case 11:
		p := []float64{2, 2, 3, 4, 5, -1, -2, 0.5, 1.5, -0.5, -2.5, 0.3, 1.7, 1}[g.IntN(14)]
		return of(fmt.Sprintf("(%%[1]s^%v)", p), func(a, _ dual) dual { return power(p).of(a) })
	case 12:
		return [...]reference{
			of("pow(%s, %s)", func(a, b dual) dual { return functions["exp"].of(b.times(functions["log"].of(a))) }),
			of("max(%s, %s)", maximum),
			of("min(%s, %s)", func(a, b dual) dual { return maximum(a.neg(), b.neg()).neg() }),
		}[g.IntN(3)]
	}
	name := functionNames[g.IntN(len(functionNames))]
	return of(name+"(%[1]s)", func(a, _ dual) dual {
		if name == "abs" {
			return maximum(a, a.neg())
		}
		return functions[name].of(a)
	})
}

// maximum has no bound on its derivative near a tie.
func maximum(a, b dual) dual {
	larger := a
	if b.v > a.v || math.IsNaN(b.v) {
		larger = b
	}
	if !(math.Abs(a.v-b.v) > 1e-10*(a.vBound+b.vBound)) {
		larger.vBound, larger.dBound = a.vBound+b.vBound, math.Inf(1)
	}
	return larger
}

package speed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/expr"
)

// FormulaRows are the numbers of rows at which formulas are timed.
var FormulaRows = []int{48, 1000, 1e5}

// A Model is an objective as a formula, and as a careful programmer would write it in Go:
// in one loop, with each function called once and all that no row changes outside it.
type Model struct {
	Name, Formula string
	floor         floor
	setUp         func(s sampler) (spec expr.Spec, x []float64, byHand solver.Func)
}

// Models lists the objectives on which formulas are timed.
var Models = []Model{
	{"peak", "z = (t - mu)/sigma; (a*exp(-z^2/2) + c - y)^2", floor{2, 0}, peak},
	{"weibull", "z = t/scale; z^k - log(k/scale) - (k - 1)*log(z)", floor{2, 0}, weibull},
	{"logistic", "z = dot(A, w); softplus(z) - y*z", floor{2, 0}, logistic},
	{"rational", "(a*t/(t + b) - y)^2", floor{0.8, 1000}, rational},
	{"chain", "(u[i] - y)^2 + sqrt(0.01 + (u[i+1] - u[i])^2)", floor{0.8, 1000}, chain},
	{"valley", "100*(u[i+1] - u[i]^2)^2 + (1 - u[i])^2", floor{}, valley},
	{"indexed", "(u[from] - u[to] - gap)^2", floor{}, indexed},
}

// An Objective is a Model on some data, with a point at which to call it.
type Objective struct {
	Spec            expr.Spec
	X               []float64
	Formula, ByHand solver.Func
}

// At draws the data for the given number of rows.
func (m Model) At(rows int) (Objective, error) {
	spec, x, byHand := m.setUp(sampler{rand.New(rand.NewPCG(1, 2)), rows})
	e, err := expr.Compile(m.Formula, spec)
	if err != nil {
		return Objective{}, err
	}
	return Objective{spec, x, e.Sum, byHand}, nil
}

// Time returns the least nanoseconds of a call of each form.
func (o Objective) Time(each time.Duration) (formula, byHand float64) {
	grad := make([]float64, len(o.X))
	loop := func(f solver.Func) Loop {
		return func(reps int) {
			for range reps {
				sink = f(grad, o.X)
			}
		}
	}
	times := Fastest(each, loop(o.Formula), loop(o.ByHand))
	return times[0], times[1]
}

func formulaTrials(each time.Duration) (trials []trial) {
	for _, m := range Models {
		for _, rows := range FormulaRows {
			trials = append(trials, trial{Ratio{Comparison: "formula/" + m.Name, N: rows, Target: m.floor.at(rows)}, func() (float64, float64, error) {
				o, err := m.At(rows)
				if err != nil {
					return 0, 0, err
				}
				formula, byHand := o.Time(each)
				return formula, byHand, nil
			}})
		}
	}
	return trials
}

// A sampler draws data.
type sampler struct {
	*rand.Rand
	rows int
}

func (s sampler) uniform(n int, low, high float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = low + (high-low)*s.Float64()
	}
	return v
}

// whole draws a column of whole numbers below n.
func (s sampler) whole(n int) (floats []float64, ints []int) {
	for range s.rows {
		k := s.IntN(n)
		floats, ints = append(floats, float64(k)), append(ints, k)
	}
	return floats, ints
}

type columns = map[string][]float64

func vector(name string, n int) []string { return []string{fmt.Sprintf("%s[%d]", name, n)} }

func peak(s sampler) (expr.Spec, []float64, solver.Func) {
	t, y := s.uniform(s.rows, -3, 3), s.uniform(s.rows, 0, 2)
	spec := expr.Spec{Params: []string{"a", "mu", "sigma", "c"}, Data: columns{"t": t, "y": y}}
	return spec, []float64{2, 0.3, 1.1, 0.2}, func(grad, x []float64) (f float64) {
		a, mu, inverse, c := x[0], x[1], 1/x[2], x[3]
		var sumR, sumRE, sumREZ, sumREZZ float64
		for i, y := range y[:len(t)] {
			z := (t[i] - mu) * inverse
			e := math.Exp(-0.5 * z * z)
			r := a*e + c - y
			f += r * r
			sumR += r
			sumRE += r * e
			sumREZ += r * e * z
			sumREZZ += r * e * z * z
		}
		grad[0], grad[1], grad[2], grad[3] = 2*sumRE, 2*a*inverse*sumREZ, 2*a*inverse*sumREZZ, 2*sumR
		return f
	}
}

func weibull(s sampler) (expr.Spec, []float64, solver.Func) {
	t := s.uniform(s.rows, 0.1, 5)
	return expr.Spec{Params: []string{"k", "scale"}, Data: columns{"t": t}}, []float64{1.5, 2}, func(grad, x []float64) float64 {
		k, inverse, n := x[0], 1/x[1], float64(len(t))
		var sumL, sumP, sumPL float64
		for _, t := range t {
			l := math.Log(t * inverse)
			p := math.Exp(k * l)
			sumL += l
			sumP += p
			sumPL += p * l
		}
		grad[0], grad[1] = sumPL-n/k-sumL, k*inverse*(n-sumP)
		return sumP - n*math.Log(k*inverse) - (k-1)*sumL
	}
}

func logistic(s sampler) (expr.Spec, []float64, solver.Func) {
	const n = 20
	a := s.uniform(s.rows*n, -1, 1)
	y, _ := s.whole(2)
	return expr.Spec{Params: vector("w", n), Data: columns{"A": a, "y": y}}, s.uniform(n, -1, 1), func(grad, w []float64) (f float64) {
		grad = grad[:len(w)]
		clear(grad)
		for i, y := range y {
			row := a[i*len(w):][:len(w)]
			var z float64
			for j, w := range w {
				z += row[j] * w
			}
			e := math.Exp(-math.Abs(z))
			f += max(z, 0) + math.Log1p(e) - y*z
			p := 1 / (1 + e)
			if z < 0 {
				p *= e
			}
			for j, a := range row {
				grad[j] += (p - y) * a
			}
		}
		return f
	}
}

func rational(s sampler) (expr.Spec, []float64, solver.Func) {
	t, y := s.uniform(s.rows, 0.1, 5), s.uniform(s.rows, 0, 2)
	return expr.Spec{Params: []string{"a", "b"}, Data: columns{"t": t, "y": y}}, []float64{2, 0.7}, func(grad, x []float64) (f float64) {
		a, b := x[0], x[1]
		var sumA, sumB float64
		for i, y := range y[:len(t)] {
			inverse := 1 / (t[i] + b)
			q := t[i] * inverse
			r := a*q - y
			f += r * r
			sumA += r * q
			sumB += r * q * inverse
		}
		grad[0], grad[1] = 2*sumA, -2*a*sumB
		return f
	}
}

func chain(s sampler) (expr.Spec, []float64, solver.Func) {
	y := s.uniform(s.rows, 0, 1)
	return expr.Spec{Params: vector("u", s.rows+1), Data: columns{"y": y}}, s.uniform(s.rows+1, 0, 1), func(grad, u []float64) (f float64) {
		var last float64
		for i, y := range y {
			r, d := u[i]-y, u[i+1]-u[i]
			length := math.Sqrt(0.01 + d*d)
			f += r*r + length
			pull := d / length
			grad[i], last = 2*r-pull+last, pull
		}
		grad[len(y)] = last
		return f
	}
}

func valley(s sampler) (expr.Spec, []float64, solver.Func) {
	return expr.Spec{Params: vector("u", s.rows+1), Rows: s.rows}, s.uniform(s.rows+1, 0, 1), func(grad, u []float64) (f float64) {
		var last float64
		for i, next := range u[1:] {
			r, q := next-u[i]*u[i], 1-u[i]
			f += 100*r*r + q*q
			grad[i], last = last-400*r*u[i]-2*q, 200*r
		}
		grad[len(u)-1] = last
		return f
	}
}

func indexed(s sampler) (expr.Spec, []float64, solver.Func) {
	n := s.rows / 4
	fromColumn, from := s.whole(n)
	toColumn, to := s.whole(n)
	gap := s.uniform(s.rows, -1, 1)
	spec := expr.Spec{Params: vector("u", n), Data: columns{"from": fromColumn, "to": toColumn, "gap": gap}}
	return spec, s.uniform(n, 0, 1), func(grad, u []float64) (f float64) {
		clear(grad)
		for i, gap := range gap {
			r := u[from[i]] - u[to[i]] - gap
			f += r * r
			grad[from[i]] += 2 * r
			grad[to[i]] -= 2 * r
		}
		return f
	}
}

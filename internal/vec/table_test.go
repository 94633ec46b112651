package vec_test

import (
	"slices"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A kernel is one row of the table, which every test of the kernels runs through.
type kernel struct {
	name    string
	vectors string // their names, in the order of the signature
	call    func(t *vec.Team, v vectors, a, b float64) results
	formula func(e *element, v []number, a, b number) // for one element
}

var table = slices.Concat(solverTable, elementwiseTable, rowTable)

var solverTable = []kernel{
	{"Measure", "g gPrev d",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Measure(v[0], v[1], v[2])) },
		func(e *element, v []number, _, _ number) {
			g, y, d := v[0], sub(v[0], v[1]), v[2]
			e.sum(mul(g, g), mul(g, y), mul(y, y), mul(d, g))
			e.max(abs(g), keepNaN)
		}},
	{"Advance", "xNew d x g",
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.Advance(v[0], v[1], v[2], v[3], a, b))
		},
		func(e *element, v []number, beta, alpha number) {
			d := e.store(1, sub(mul(beta, v[1]), v[3]))
			e.store(0, add(v[2], mul(alpha, d)))
			e.sum(mul(d, d), mul(d, v[3]))
		}},
	{"Restart", "xNew d x g",
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.Restart(v[0], v[1], v[2], v[3], a, b))
		},
		func(e *element, v []number, c, alpha number) {
			d := e.store(1, mul(c, v[3]))
			e.store(0, add(v[2], mul(alpha, d)))
			e.sum(mul(d, d), mul(d, v[3]))
		}},
	{"Step", "xNew x d",
		func(t *vec.Team, v vectors, a, _ float64) (_ results) { t.Step(v[0], v[1], v[2], a); return },
		func(e *element, v []number, alpha, _ number) { e.store(0, add(v[1], mul(alpha, v[2]))) }},
	{"Retry", "xNew x d g",
		func(t *vec.Team, v vectors, a, b float64) results { return pack(t.Retry(v[0], v[1], v[2], v[3], a, b)) },
		func(e *element, v []number, alpha, last number) {
			e.store(0, add(v[1], mul(alpha, v[2])))
			e.max(abs(mul(v[3], add(v[1], mul(last, v[2])))), dropNaN)
		}},
	{"Blend", "xNew g gPrev x d",
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.Blend(v[0], v[1], v[2], v[3], v[4], a, b, third))
		},
		func(e *element, v []number, t, alpha number) {
			e.store(0, add(v[3], mul(alpha, v[4])))
			e.max(abs(mul(v[1], add(v[3], mul(e.lift(third), v[4])))), dropNaN)
			blend(e, v, t)
		}},
	{"Leverage", "g x",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Leverage(v[0], v[1])) },
		func(e *element, v []number, _, _ number) { e.max(abs(mul(v[0], v[1])), dropNaN) }},
	{"MeasureBox", "g gPrev d x lower upper",
		func(t *vec.Team, v vectors, _, _ float64) results {
			return pack(t.MeasureBox(v[0], v[1], v[2], v[3], v[4], v[5]))
		},
		func(e *element, v []number, _, _ number) {
			projected := clamp(v[0], sub(v[3], v[5]), sub(v[3], v[4]))
			g := e.store(0, where(projected, v[0]))
			y := sub(g, v[1])
			e.sum(mul(g, g), mul(g, y), mul(y, y), mul(v[2], g))
			e.max(abs(projected), keepNaN)
		}},
	{"Hold", "g x lower upper",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Hold(v[0], v[1], v[2], v[3])) },
		func(e *element, v []number, _, _ number) {
			projected := clamp(v[0], sub(v[1], v[3]), sub(v[1], v[2]))
			e.store(0, where(projected, v[0]))
			e.sum(mul(projected, projected))
			e.max(abs(projected), dropNaN)
		}},
	{"AdvanceBox", "xNew d x z g lower upper",
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.AdvanceBox(v[0], v[1], v[2], v[3], v[4], v[5], v[6], b, a, third))
		},
		func(e *element, v []number, alpha, beta number) {
			x, g, below, above := v[2], v[4], sub(v[5], v[2]), sub(v[6], v[2])
			wanted := where(greater(lesser(abs(below), above), abs(g)), sub(mul(beta, v[1]), v[3]))
			d := e.store(1, clamp(wanted, mul(below, e.lift(third)), mul(above, e.lift(third))))
			e.store(0, clamp(add(x, mul(alpha, wanted)), v[5], v[6]))
			e.sum(mul(d, d), mul(d, g), mul(sub(wanted, d), d))
		}},
	{"StepBox", "xNew x d lower upper",
		func(t *vec.Team, v vectors, a, _ float64) results {
			return pack(t.StepBox(v[0], v[1], v[2], v[3], v[4], a))
		},
		func(e *element, v []number, alpha, _ number) { stepInside(e, v[1:], alpha) }},
	{"BlendBox", "xNew g gPrev x d lower upper",
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.BlendBox(v[0], v[1], v[2], v[3], v[4], v[5], v[6], a, b))
		},
		func(e *element, v []number, t, alpha number) {
			stepInside(e, v[3:], alpha)
			blend(e, v, t)
		}},
	{"Weigh", "z g gPrev",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Weigh(v[0], v[1], v[2])) },
		func(e *element, v []number, _, _ number) { e.sum(mul(v[0], v[1]), mul(v[0], sub(v[1], v[2]))) }},
	{"ApplyDiagonal", "z g gPrev p q",
		func(t *vec.Team, v vectors, a, _ float64) results {
			return pack(t.ApplyDiagonal(v[0], v[1], v[2], v[3], v[4], a))
		},
		func(e *element, v []number, c, _ number) {
			z := e.store(0, mul(mul(c, root(v[3], v[4])), v[1]))
			e.sum(mul(z, v[1]), mul(z, sub(v[1], v[2])))
		}},
	{"Adapt", "p q d g gPrev",
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.Adapt(v[0], v[1], v[2], v[3], v[4], a, b*b, third, fourth))
		},
		func(e *element, v []number, decay, b number) {
			y, pull := sub(v[3], v[4]), mul(b, b)
			dd, yy, scale, inverse := mul(v[2], v[2]), mul(y, y), root(v[0], v[1]), root(v[1], v[0])
			p := e.store(0, add(mul(e.lift(third), dd), add(mul(decay, v[0]), mul(pull, scale))))
			q := e.store(1, add(mul(e.lift(fourth), yy), add(mul(decay, v[1]), mul(pull, inverse))))
			e.sum(mul(dd, inverse), mul(yy, scale), mul(yy, root(p, q)))
		}},
	{"Pair", "s y d g gPrev",
		func(t *vec.Team, v vectors, a, b float64) (_ results) {
			t.Pair(v[0], v[1], v[2], v[3], v[4], a, b)
			return
		},
		func(e *element, v []number, a, b number) {
			e.store(0, mul(a, v[2]))
			e.store(1, mul(b, sub(v[3], v[4])))
		}},
	{"Dot", "x y",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Dot(v[0], v[1])) },
		func(e *element, v []number, _, _ number) { e.sum(mul(v[0], v[1])) }},
	{"Axpy", "y x",
		func(t *vec.Team, v vectors, a, _ float64) (_ results) { t.Axpy(v[0], v[1], a); return },
		func(e *element, v []number, alpha, _ number) { e.store(0, add(v[0], mul(alpha, v[1]))) }},
	{"Scale", "dst x",
		func(t *vec.Team, v vectors, a, _ float64) (_ results) { t.Scale(v[0], v[1], a); return },
		func(e *element, v []number, alpha, _ number) { e.store(0, mul(alpha, v[1])) }},
	{"Mul", "dst x y",
		func(t *vec.Team, v vectors, _, _ float64) (_ results) { t.Mul(v[0], v[1], v[2]); return },
		func(e *element, v []number, _, _ number) { e.store(0, mul(v[1], v[2])) }},
	{"SumSquares", "x",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.SumSquares(v[0])) },
		func(e *element, v []number, _, _ number) { e.sum(mul(v[0], v[0])) }},
	{"AbsSum", "x",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.AbsSum(v[0])) },
		func(e *element, v []number, _, _ number) { e.sum(abs(v[0])) }},
	{"AbsMax", "x",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.AbsMax(v[0])) },
		func(e *element, v []number, _, _ number) { e.max(abs(v[0]), dropNaN) }},
	{"BareMeasure", "g gPrev d",
		func(t *vec.Team, v vectors, _, _ float64) (_ results) { t.BareMeasure(v[0], v[1], v[2]); return },
		func(*element, []number, number, number) {}},
	{"BareAdvance", "xNew d x g",
		func(t *vec.Team, v vectors, _, _ float64) (_ results) { t.BareAdvance(v[0], v[1], v[2], v[3]); return },
		func(e *element, v []number, _, _ number) {
			e.store(0, v[2])
			e.store(1, v[3])
		}},
}

// blend takes g and gPrev from v[1] and v[2].
func blend(e *element, v []number, t number) {
	g := e.store(1, add(v[2], mul(t, sub(v[1], v[2]))))
	e.sum(mul(g, g), mul(g, sub(g, v[2])))
	e.max(abs(g), keepNaN)
}

// stepInside takes x, d, lower and upper.
func stepInside(e *element, v []number, alpha number) {
	wanted := add(v[0], mul(alpha, v[1]))
	e.sum(abs(sub(wanted, e.store(0, clamp(wanted, v[2], v[3])))))
}

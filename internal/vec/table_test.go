package vec_test

import "github.com/hybridcg/hybridcg/internal/vec"

// A kernel is one row of the table, which every test of the kernels runs through.
type kernel struct {
	name    string
	vectors string // their names, in the order of the signature
	call    func(t *vec.Team, v vectors, a, b float64) results
	formula func(e *element, v []number, a, b number) // for one element
}

var table = []kernel{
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
	{"Blend", "xNew g gPrev x d",
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.Blend(v[0], v[1], v[2], v[3], v[4], a, b))
		},
		func(e *element, v []number, t, alpha number) {
			g := e.store(1, add(v[2], mul(t, sub(v[1], v[2]))))
			e.store(0, add(v[3], mul(alpha, v[4])))
			e.sum(mul(g, g), mul(g, sub(g, v[2])))
			e.max(abs(g), keepNaN)
		}},
	{"Weigh", "z g gPrev",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Weigh(v[0], v[1], v[2])) },
		func(e *element, v []number, _, _ number) { e.sum(mul(v[0], v[1]), mul(v[0], sub(v[1], v[2]))) }},
	{"Pair", "s y sPrev d g gPrev",
		func(t *vec.Team, v vectors, a, _ float64) results {
			return pack(t.Pair(v[0], v[1], v[2], v[3], v[4], v[5], a))
		},
		func(e *element, v []number, alpha, _ number) {
			e.store(0, mul(alpha, v[3]))
			y := e.store(1, sub(v[4], v[5]))
			e.sum(mul(v[2], v[4]), mul(v[2], y))
		}},
	{"Recur", "dst src u v p q",
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.Recur(v[0], v[1], v[2], v[3], v[4], v[5], a, b))
		},
		func(e *element, v []number, a, b number) {
			dst := e.store(0, add(add(v[1], mul(a, v[2])), mul(b, v[3])))
			e.sum(mul(v[4], dst), mul(v[5], dst))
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

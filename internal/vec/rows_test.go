package vec_test

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// rowTable holds the kernels for stripes of rows. It is part of table.
var rowTable = slices.Concat(rowArithmetic, rowChoices, rowSums)

// rowChecksums are those of rowTable in TestGoldenChecksum.
var rowChecksums = checksums{fused: 0xed1ad89b4dca76c1, unfused: 0x3ce1b28fe6bd46b3}

var rowArithmetic = []kernel{
	{"Affine", "dst x",
		func(t *vec.Team, v vectors, a, b float64) (_ results) { t.Affine(v[0], v[1], a, b, third); return },
		func(e *element, v []number, s, a number) { e.store(0, add(mul(a, add(v[1], s)), e.lift(third))) }},
	{"Combine2", "dst x y",
		func(t *vec.Team, v vectors, a, b float64) (_ results) {
			t.Combine2(v[0], v[1], v[2], third, a, b, fourth)
			return
		},
		func(e *element, v []number, p, q number) {
			e.store(0, inOrder(e.lift(third), mul(p, v[1]), mul(q, v[2]), e.lift(fourth)))
		}},
	{"Combine3", "dst x y z",
		func(t *vec.Team, v vectors, a, b float64) (_ results) {
			t.Combine3(v[0], v[1], v[2], v[3], third, a, b, fourth)
			return
		},
		func(e *element, v []number, p, q number) {
			e.store(0, inOrder(e.lift(third), mul(p, v[1]), mul(q, v[2]), mul(e.lift(fourth), v[3])))
		}},
	{"Product", "dst x y",
		func(t *vec.Team, v vectors, a, b float64) (_ results) {
			t.Product(v[0], v[1], v[2], a, b, third, fourth)
			return
		},
		func(e *element, v []number, s, t number) {
			e.store(0, add(mul(e.lift(third), mul(add(v[1], s), add(v[2], t))), e.lift(fourth)))
		}},
	{"AddProduct", "dst x y z",
		func(t *vec.Team, v vectors, a, b float64) (_ results) {
			t.AddProduct(v[0], v[1], v[2], v[3], third, a, b, fourth)
			return
		},
		func(e *element, v []number, p, q number) {
			e.store(0, inOrder(e.lift(third), mul(p, v[1]), mul(q, mul(v[2], v[3])), e.lift(fourth)))
		}},
	{"Quotient", "dst x y",
		func(t *vec.Team, v vectors, a, b float64) (_ results) {
			t.Quotient(v[0], v[1], v[2], a, b, third, fourth)
			return
		},
		func(e *element, v []number, p, s number) {
			e.store(0, quotient(add(mul(p, v[1]), s), add(mul(e.lift(third), v[2]), e.lift(fourth))))
		}},
	{"Reciprocal", "dst x",
		func(t *vec.Team, v vectors, a, b float64) (_ results) {
			t.Reciprocal(v[0], v[1], a, third, fourth, b)
			return
		},
		func(e *element, v []number, a, last number) {
			e.store(0, add(quotient(a, add(mul(e.lift(third), v[1]), e.lift(fourth))), last))
		}},
}

var rowChoices = []kernel{
	{"Abs", "dst x",
		func(t *vec.Team, v vectors, _, _ float64) (_ results) { t.Abs(v[0], v[1]); return },
		func(e *element, v []number, _, _ number) { e.store(0, abs(v[1])) }},
	{"Sign", "dst x",
		func(t *vec.Team, v vectors, _, _ float64) (_ results) { t.Sign(v[0], v[1]); return },
		func(e *element, v []number, _, _ number) {
			if x := v[1].plain; x < 0 || x > 0 {
				e.store(0, e.lift(math.Copysign(1, x)))
			} else {
				e.store(0, e.lift(0))
			}
		}},
	{"AtLeast", "dst x",
		func(t *vec.Team, v vectors, a, b float64) (_ results) { t.AtLeast(v[0], v[1], b, a, third); return },
		func(e *element, v []number, s, p number) { e.store(0, larger(e.lift(third), add(mul(p, v[1]), s))) }},
	{"Larger", "dst x y",
		func(t *vec.Team, v vectors, a, b float64) (_ results) { t.Larger(v[0], v[1], v[2], a, b); return },
		func(e *element, v []number, p, q number) { e.store(0, larger(mul(p, v[1]), mul(q, v[2]))) }},
	{"StrongMul", "dst x y",
		func(t *vec.Team, v vectors, _, _ float64) (_ results) { t.StrongMul(v[0], v[1], v[2]); return },
		func(e *element, v []number, _, _ number) { e.store(0, where(v[1], where(v[2], mul(v[1], v[2])))) }},
}

var rowSums = []kernel{
	{"Total", "x",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Total(v[0])) },
		dots},
	{"Dots1", "u x",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Dots1(v[0], v[1])) },
		dots},
	{"Dots2", "u x y",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Dots2(v[0], v[1], v[2])) },
		dots},
	{"Dots3", "u x y z",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Dots3(v[0], v[1], v[2], v[3])) },
		dots},
	{"Moments", "u v x y",
		func(t *vec.Team, v vectors, _, _ float64) results { return pack(t.Moments(v[0], v[1], v[2], v[3])) },
		func(e *element, v []number, _, _ number) {
			uv := mul(v[0], v[1])
			e.sum(uv, mul(uv, v[2]), mul(uv, v[3]), mul(mul(uv, v[2]), v[3]))
		}},
}

func dots(e *element, v []number, _, _ number) {
	e.sum(v[0])
	for _, factor := range v[1:] {
		e.sum(mul(v[0], factor))
	}
}

func inOrder(sum number, terms ...number) number {
	for _, term := range terms {
		sum = add(sum, term)
	}
	return sum
}

func larger(a, b number) number { return choose(a.plain > b.plain || math.IsNaN(a.plain), a, b) }

// quotient needs a divisor that is far larger than its error.
func quotient(a, b number) number {
	q := a.plain / b.plain
	if a.exact == nil {
		return plainly(q)
	}
	return rounded(q, wide().Quo(a.exact, b.exact), 1.001*(a.err+math.Abs(q)*b.err)/math.Abs(b.plain))
}

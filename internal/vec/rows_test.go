package vec_test

import (
	"math"
	"math/big"
	"slices"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// rowTable holds the kernels for stripes of rows. It is part of table.
var rowTable = slices.Concat(rowArithmetic(), rowQuotients, rowChoices, rowSums)

// rowChecksums are those of rowTable in TestGoldenChecksum.
var rowChecksums = checksums{fused: 0xded04cfaace3abbb, unfused: 0x2314c613e20d7317}

// A pair is a kernel and its twin that also sums, on the scalars a, b, third and fourth.
type pair struct {
	name, vectors string
	plain         func(t *vec.Team, v vectors, a, b float64)
	summing       func(t *vec.Team, v vectors, a, b float64) (sum, squares float64)
	formula       func(v []number, a, b, c, d number) number
}

var pairs = []pair{
	{"Affine", "dst x",
		func(t *vec.Team, v vectors, a, b float64) { t.Affine(v[0], v[1], a, b, third) },
		func(t *vec.Team, v vectors, a, b float64) (_, _ float64) {
			return t.AffineSums(v[0], v[1], a, b, third)
		},
		func(v []number, s, a, last, _ number) number { return add(mul(a, add(v[1], s)), last) }},
	{"Combine2", "dst x y",
		func(t *vec.Team, v vectors, a, b float64) { t.Combine2(v[0], v[1], v[2], a, b, third, fourth) },
		func(t *vec.Team, v vectors, a, b float64) (_, _ float64) {
			return t.Combine2Sums(v[0], v[1], v[2], a, b, third, fourth)
		},
		func(v []number, first, p, q, last number) number {
			return inOrder(first, mul(p, v[1]), mul(q, v[2]), last)
		}},
	{"Combine3", "dst x y z",
		func(t *vec.Team, v vectors, a, b float64) { t.Combine3(v[0], v[1], v[2], v[3], a, b, third, fourth) },
		func(t *vec.Team, v vectors, a, b float64) (_, _ float64) {
			return t.Combine3Sums(v[0], v[1], v[2], v[3], a, b, third, fourth)
		},
		func(v []number, first, p, q, r number) number {
			return inOrder(first, mul(p, v[1]), mul(q, v[2]), mul(r, v[3]))
		}},
	{"Product", "dst x y",
		func(t *vec.Team, v vectors, a, b float64) { t.Product(v[0], v[1], v[2], a, b, third, fourth) },
		func(t *vec.Team, v vectors, a, b float64) (_, _ float64) {
			return t.ProductSums(v[0], v[1], v[2], a, b, third, fourth)
		},
		func(v []number, s, t, a, last number) number {
			return add(mul(a, mul(add(v[1], s), add(v[2], t))), last)
		}},
	{"AddProduct", "dst x y z",
		func(t *vec.Team, v vectors, a, b float64) { t.AddProduct(v[0], v[1], v[2], v[3], a, b, third, fourth) },
		func(t *vec.Team, v vectors, a, b float64) (_, _ float64) {
			return t.AddProductSums(v[0], v[1], v[2], v[3], a, b, third, fourth)
		},
		func(v []number, first, p, q, last number) number {
			return inOrder(first, mul(p, v[1]), mul(q, mul(v[2], v[3])), last)
		}},
	{"AddProduct2", "dst x y z u",
		func(t *vec.Team, v vectors, a, b float64) {
			t.AddProduct2(v[0], v[1], v[2], v[3], v[4], a, b, third, fourth)
		},
		func(t *vec.Team, v vectors, a, b float64) (_, _ float64) {
			return t.AddProduct2Sums(v[0], v[1], v[2], v[3], v[4], a, b, third, fourth)
		},
		func(v []number, first, p, q, r number) number {
			return inOrder(first, mul(p, v[1]), mul(q, mul(v[2], v[3])), mul(r, v[4]))
		}},
	{"RootOfProduct", "dst x y",
		func(t *vec.Team, v vectors, a, b float64) { t.RootOfProduct(v[0], v[1], v[2], a, b, third, clearance) },
		func(t *vec.Team, v vectors, a, b float64) (_, _ float64) {
			return t.RootOfProductSums(v[0], v[1], v[2], a, b, third, clearance)
		},
		func(v []number, s, t, a, _ number) number {
			return clearedRoot(mul(a, mul(add(v[1], s), add(v[2], t))))
		}},
	{"RootOfAddProduct", "dst x y z",
		func(t *vec.Team, v vectors, a, b float64) {
			t.RootOfAddProduct(v[0], v[1], v[2], v[3], a, b, third, clearance)
		},
		func(t *vec.Team, v vectors, a, b float64) (_, _ float64) {
			return t.RootOfAddProductSums(v[0], v[1], v[2], v[3], a, b, third, clearance)
		},
		func(v []number, first, p, q, _ number) number {
			return clearedRoot(inOrder(first, mul(p, v[1]), mul(q, mul(v[2], v[3]))))
		}},
}

// clearance makes the argument of a root positive.
const clearance = 16

// clearedRoot is √(a + clearance).
func clearedRoot(a number) number {
	if a.exact == nil {
		return plainly(math.Sqrt(a.plain + clearance))
	}
	a = add(a, exactly(clearance))
	return rounded(math.Sqrt(a.plain), new(big.Float).SetPrec(128).Sqrt(a.exact), a.err/math.Sqrt(a.plain))
}

func rowArithmetic() (table []kernel) {
	for _, p := range pairs {
		store := func(e *element, v []number, a, b number) number {
			return e.store(0, p.formula(v, a, b, e.lift(third), e.lift(fourth)))
		}
		table = append(table,
			kernel{p.name, p.vectors,
				func(t *vec.Team, v vectors, a, b float64) (_ results) { p.plain(t, v, a, b); return },
				func(e *element, v []number, a, b number) { store(e, v, a, b) }},
			kernel{p.name + "Sums", p.vectors,
				func(t *vec.Team, v vectors, a, b float64) results { return pack(p.summing(t, v, a, b)) },
				func(e *element, v []number, a, b number) { dst := store(e, v, a, b); e.sum(dst, mul(dst, dst)) }})
	}
	return table
}

var rowQuotients = []kernel{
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
		func(e *element, v []number, s, p number) { e.store(0, greater(e.lift(third), add(mul(p, v[1]), s))) }},
	{"Larger", "dst x y",
		func(t *vec.Team, v vectors, a, b float64) (_ results) { t.Larger(v[0], v[1], v[2], a, b); return },
		func(e *element, v []number, p, q number) { e.store(0, larger(mul(p, v[1]), mul(q, v[2]))) }},
	{"Whole", "dst x",
		func(t *vec.Team, v vectors, _, _ float64) (_ results) { t.Whole(v[0], v[1]); return },
		func(e *element, v []number, _, _ number) {
			sum := v[1].plain + 0x1p52
			if lost := sum - 0x1p52 - v[1].plain; lost < 0 || lost > 0 {
				sum = 0
			}
			e.store(0, e.lift(sum))
		}},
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
		func(t *vec.Team, v vectors, a, b float64) results {
			return pack(t.Moments(v[0], v[1], v[2], v[3], a, b))
		},
		func(e *element, v []number, s, t number) {
			uv, x, y := mul(v[0], v[1]), add(v[2], s), add(v[3], t)
			e.sum(uv, mul(uv, x), mul(uv, y), mul(mul(uv, x), y))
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

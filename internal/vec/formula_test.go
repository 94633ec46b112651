package vec_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// An element collects what a formula does at one index.
type element struct {
	lift    func(float64) number
	stores  map[int]number // by vector
	terms   []number       // one for each result
	largest []bool         // which results are maxima, not sums
}

const keepNaN, dropNaN = true, false

func (e *element) sum(addends ...number) {
	e.terms, e.largest = append(e.terms, addends...), append(e.largest, make([]bool, len(addends))...)
}

func (e *element) max(x number, keepsNaN bool) {
	if !keepsNaN && math.IsNaN(x.plain) {
		x.plain = 0
	}
	e.terms, e.largest = append(e.terms, x), append(e.largest, true)
}

func (e *element) store(vector int, x number) number {
	e.stores[vector] = x
	return x
}

func (k kernel) element(v vectors, i int, a, b float64, lift func(float64) number) element {
	in := make([]number, len(v))
	for j := range v {
		in[j] = lift(v[j][i])
	}
	e := element{lift: lift, stores: map[int]number{}}
	k.formula(&e, in, lift(a), lift(b))
	return e
}

// violation describes where an outcome departs from the formula on v, or returns "".
func (k kernel) violation(got outcome, v vectors, lift func(float64) number) string {
	var terms [len(results{})][]number
	var e element
	for i := range v[0] {
		e = k.element(v, i, first, second, lift)
		for j := range v {
			want, stored := e.stores[j]
			if x := got.vectors[j][i]; stored && !want.admits(x) || !stored && vectest.Bits(x) != vectest.Bits(v[j][i]) {
				return fmt.Sprintf("%s[%d] went from %v to %v, want %v ± %v", k.names()[j], i, v[j][i], x, want.plain, want.err)
			}
		}
		for j, x := range e.terms {
			terms[j] = append(terms[j], x)
		}
	}
	for j, x := range got.results {
		want := total(terms[j], lift(0))
		if j < len(e.largest) && e.largest[j] {
			want = largest(terms[j], lift(0))
		}
		if !want.admits(x) {
			return fmt.Sprintf("result %d is %v, want %v ± %v", j, x, want.plain, want.err)
		}
	}
	return ""
}

func TestTableHasEveryKernel(t *testing.T) {
	team := reflect.TypeFor[*vec.Team]()
	for i := range team.NumMethod() {
		name := team.Method(i).Name
		if name != "Sweep" && name != "Reserve" && !slices.ContainsFunc(table, func(k kernel) bool { return k.name == name }) {
			t.Errorf("%s has no row", name)
		}
	}
}

func TestWithinErrorBoundOfExactArithmetic(t *testing.T) {
	eachKernel(t, []vec.Backend{vec.Unfused, vec.Go}, func(t *testing.T, b vec.Backend, k kernel) {
		for _, n := range []int{0, 1, 2, 3, 7, 21, 2*widest - 1, quick(widest, vec.Block+widest-1)} {
			v := k.random(n)
			if bad := k.violation(k.outcome(b, v), v, exactly); bad != "" {
				t.Fatalf("n = %d: %s", n, bad)
			}
		}
	})
}

// With nearly equal vectors the bound on gᵀy and ‖y‖² is relative to y, and so
// rules out forming them from gᵀg and gᵀgPrev.
func TestDifferencesLoseNothingToCancellation(t *testing.T) {
	eachKernel(t, vectest.All, func(t *testing.T, b vec.Backend, k kernel) {
		v := k.random(2*widest - 1)
		for _, x := range v {
			for i := range x {
				x[i] = 1 + 1e-12*x[i]
			}
		}
		if bad := k.violation(k.outcome(b, v), v, exactly); bad != "" {
			t.Fatal(bad)
		}
	})
}

// eachSpecial puts each special value at each position of each vector in turn.
func (k kernel) eachSpecial(n int, check func(where string, v vectors)) {
	v := k.random(n)
	for j, name := range k.names() {
		for i := range n {
			was := v[j][i]
			for _, v[j][i] = range vectest.Specials {
				if k.takes(v[j][i]) {
					check(fmt.Sprintf("%s[%d] = %v", name, i, v[j][i]), v)
				}
			}
			v[j][i] = was
		}
	}
}

func TestSpecialValuesFollowTheFormula(t *testing.T) {
	eachKernel(t, []vec.Backend{vec.Unfused, vec.Go}, func(t *testing.T, b vec.Backend, k kernel) {
		k.eachSpecial(quick(3, 31), func(where string, v vectors) {
			if bad := k.violation(k.outcome(b, v), v, plainly); bad != "" {
				t.Fatalf("%s: %s", where, bad)
			}
		})
	})
}

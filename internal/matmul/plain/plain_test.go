package plain_test

import (
	"math"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/matmul/plain"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// An operand lies against a guard page. It holds small whole numbers, whose sums
// are exact in any order, and NaN in its gaps.
type operand struct {
	data         []float64
	down, across int
}

func (o operand) at(i, j int) *float64          { return &o.data[i*o.down+j*o.across] }
func (o operand) vector() plain.Vector[float64] { return plain.VectorOf(o.data, o.down) }
func (o operand) matrix() plain.Matrix[float64] { return plain.MatrixOf(o.data, o.down, o.across) }
func (o operand) clone() operand                { return operand{slices.Clone(o.data), o.down, o.across} }

// A maker returns a matrix, or with one column a vector, in the memory of the given index.
type maker func(index, rows, cols int) operand

// eachLayout runs a test with and without gaps and transposes, at both ends of the memory.
func eachLayout(t *testing.T, test func(t *testing.T, n int, fresh maker)) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	var memory [3][]float64
	for i := range memory {
		memory[i] = vectest.Guarded[float64](t, 512)
	}
	for layout := range 32 {
		for n := 1; n <= 10; n++ {
			test(t, n, func(index, rows, cols int) operand {
				gap := layout & 2
				o := operand{down: cols + gap, across: 1}
				if layout>>(2+index)&1 != 0 {
					o.down, o.across = 1, rows+gap
				}
				size, all := (rows-1)*o.down+(cols-1)*o.across+1, memory[index]
				if o.data = all[:size]; layout&1 != 0 {
					o.data = all[len(all)-size:]
				}
				for i := range o.data {
					o.data[i] = math.NaN()
				}
				for i, x := range vectest.Random(uint64(3*n+index), rows*cols) {
					*o.at(i/cols, i%cols) = math.Round(9 * x)
				}
				return o
			})
			if t.Failed() {
				t.Fatalf("that was in layout %d, at n = %d", layout, n)
			}
		}
	}
}

func expect(t *testing.T, name string, got, want operand) {
	t.Helper()
	if !slices.EqualFunc(got.data, want.data, func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }) {
		t.Errorf("%s gives %v, want %v", name, got.data, want.data)
	}
}

func TestReductions(t *testing.T) {
	eachLayout(t, func(t *testing.T, n int, fresh maker) {
		x, y := fresh(0, n, 1), fresh(1, n, 1)
		var dot, absSum float64
		var largest int
		for i := range n {
			dot += *x.at(i, 0) * *y.at(i, 0)
			absSum += math.Abs(*x.at(i, 0))
			if math.Abs(*x.at(i, 0)) > math.Abs(*x.at(largest, 0)) {
				largest = i
			}
		}
		got := [...]float64{plain.Dot(n, x.vector(), y.vector()), plain.AbsSum(n, x.vector()), float64(plain.Largest(n, x.vector()))}
		if want := [...]float64{dot, absSum, float64(largest)}; got != want {
			t.Errorf("Dot, AbsSum and Largest give %v, want %v", got, want)
		}
	})
}

func TestUpdates(t *testing.T) {
	eachLayout(t, func(t *testing.T, n int, fresh maker) {
		check := func(name string, run func(x, y operand), element func(x, y float64) (_, _ float64)) {
			x, y := fresh(0, n, 1), fresh(1, n, 1)
			wantX, wantY := x.clone(), y.clone()
			for i := range n {
				*wantX.at(i, 0), *wantY.at(i, 0) = element(*x.at(i, 0), *y.at(i, 0))
			}
			run(x, y)
			expect(t, name, x, wantX)
			expect(t, name, y, wantY)
		}
		check("Scale", func(x, _ operand) { plain.Scale(n, 3, x.vector()) }, func(x, y float64) (_, _ float64) { return 3 * x, y })
		check("Axpy", func(x, y operand) { plain.Axpy(n, 3, x.vector(), y.vector()) }, func(x, y float64) (_, _ float64) { return x, y + 3*x })
		check("Copy", func(x, y operand) { plain.Copy(n, x.vector(), y.vector()) }, func(x, _ float64) (_, _ float64) { return x, x })
		check("Swap", func(x, y operand) { plain.Swap(n, x.vector(), y.vector()) }, func(x, y float64) (_, _ float64) { return y, x })
		check("Update", func(_, y operand) { plain.Update(slices.Repeat([]float64{5}, n), 3, y.vector()) },
			func(x, y float64) (_, _ float64) { return x, 5 + 3*y })
	})
}

func TestMul(t *testing.T) {
	eachLayout(t, func(t *testing.T, n int, fresh maker) {
		for shape := range 9 {
			m, k := 1+shape/3, 1+shape%3
			a, b, c := fresh(0, m, k), fresh(1, k, n), fresh(2, m, n)
			want := c.clone()
			for e := range m * n {
				i, j := e/n, e%n
				*want.at(i, j) *= 3
				for l := range k {
					*want.at(i, j) += 2 * *a.at(i, l) * *b.at(l, j)
				}
			}
			multiply := func() bool { return plain.Mul(m, n, k, 2, a.matrix(), b.matrix(), 3, c.matrix()) }
			if !multiply() || math.IsNaN(plain.Sum(k, n, b.matrix())) {
				t.Error("a gap counts")
			}
			expect(t, "Mul", c, want)
			if *b.at(k-1, n-1) = math.Inf(1); multiply() || !math.IsInf(plain.Sum(k, n, b.matrix()), 1) {
				t.Error("an infinity is missed")
			}
		}
	})
}

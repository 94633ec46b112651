package gonumblas_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// A draw makes the arguments of one call. Most are valid and have unit strides.
type draw struct {
	*rand.Rand
	size int // of the memory that the operands have claimed so far
}

// rarely returns the usual value, and one time in the given number an odd one.
func rarely[T any](d *draw, once int, usual T, odd ...T) T {
	if d.IntN(once) > 0 {
		return usual
	}
	return odd[d.IntN(len(odd))]
}

func (d *draw) length() int {
	return rarely(d, 4, d.IntN(100), -1, 0, 1, d.IntN(3000), d.IntN(3000), vec.Block-40+d.IntN(2*vec.Block))
}

func (d *draw) shape() (m, n, lda int) {
	m, n = rarely(d, 12, d.IntN(50), -1, 0, 1, 700), rarely(d, 12, d.IntN(70), -1, 0, 1, 300)
	if d.IntN(50) == 0 {
		m, n = 1+d.IntN(12), vec.Block/4+d.IntN(40)
	}
	return m, n, n + rarely(d, 4, 0, 1, 1, 3, 8, -1)
}

func (d *draw) inc() int { return rarely(d, 6, 1, 0, -1, 2, -3) }

func (d *draw) scalar() float64 {
	return rarely(d, 3, d.NormFloat64(), 0, 0, 1, 1, -1, math.Copysign(0, -1), math.NaN(), math.Inf(1))
}

// An operand is a stretch of the call's memory.
type operand struct{ lo, hi int }

func (o operand) in(memory []float64) []float64 { return memory[o.lo:o.hi:o.hi] }

// operand is sometimes too short or too long, and sometimes overlaps those before it.
func (d *draw) operand(need int) operand {
	lo := rarely(d, 10, d.size+d.IntN(8), 0, max(0, d.size-1), d.IntN(d.size+1))
	hi := lo + max(0, need+rarely(d, 8, 0, -1, 1, 9))
	d.size = max(d.size, hi)
	return operand{lo, hi}
}

func (d *draw) vector(n, inc int) operand { return d.operand(1 + (n-1)*max(inc, -inc)) }

// memory fills the operands, at times with ties or a few special values.
func (d *draw) memory() []float64 {
	memory := vectest.Random(d.Uint64(), d.size+1)
	if d.IntN(4) == 0 {
		for i, x := range memory {
			memory[i] = math.Round(3 * x)
		}
	}
	for range rarely(d, 3, 0, 1, 2, 5) {
		memory[rarely(d, 6, d.IntN(len(memory)), 0)] = vectest.Specials[d.IntN(len(vectest.Specials))]
	}
	return memory
}

// A call runs a routine on memory, and returns its result, if any.
type call func(impl blas.Float64, memory []float64) float64

func reduction(routine func(blas.Float64, int, []float64, int) float64) func(*draw) (call, string) {
	return func(d *draw) (call, string) {
		n, inc := d.length(), d.inc()
		x := d.vector(n, inc)
		return func(impl blas.Float64, m []float64) float64 { return routine(impl, n, x.in(m), inc) }, fmt.Sprint(n, x, inc)
	}
}

// routines draws a call of each routine, and prints its arguments.
var routines = map[string]func(*draw) (call, string){
	"Dnrm2":  reduction(blas.Float64.Dnrm2),
	"Dasum":  reduction(blas.Float64.Dasum),
	"Idamax": reduction(func(impl blas.Float64, n int, x []float64, inc int) float64 { return float64(impl.Idamax(n, x, inc)) }),
	"Ddot": func(d *draw) (call, string) {
		n, incX, incY := d.length(), d.inc(), d.inc()
		x, y := d.vector(n, incX), d.vector(n, incY)
		return func(impl blas.Float64, m []float64) float64 {
			return impl.Ddot(n, x.in(m), incX, y.in(m), incY)
		}, fmt.Sprint(n, x, incX, y, incY)
	},
	"Daxpy": func(d *draw) (call, string) {
		n, alpha, incX, incY := d.length(), d.scalar(), d.inc(), d.inc()
		x, y := d.vector(n, incX), d.vector(n, incY)
		return func(impl blas.Float64, m []float64) float64 {
			impl.Daxpy(n, alpha, x.in(m), incX, y.in(m), incY)
			return 0
		}, fmt.Sprint(n, alpha, x, incX, y, incY)
	},
	"Dscal": func(d *draw) (call, string) {
		n, alpha, inc := d.length(), d.scalar(), d.inc()
		x := d.vector(n, inc)
		return func(impl blas.Float64, m []float64) float64 {
			impl.Dscal(n, alpha, x.in(m), inc)
			return 0
		}, fmt.Sprint(n, alpha, x, inc)
	},
	"Dgemv": func(d *draw) (call, string) {
		rows, cols, lda := d.shape()
		tA := rarely(d, 2, blas.NoTrans, blas.Trans, blas.Trans, blas.Trans, blas.ConjTrans, 0)
		alpha, beta, incX, incY, lenX, lenY := d.scalar(), d.scalar(), d.inc(), d.inc(), rows, cols
		if tA == blas.NoTrans {
			lenX, lenY = cols, rows
		}
		a, x, y := d.operand((rows-1)*lda+cols), d.vector(lenX, incX), d.vector(lenY, incY)
		return func(impl blas.Float64, m []float64) float64 {
			impl.Dgemv(tA, rows, cols, alpha, a.in(m), lda, x.in(m), incX, beta, y.in(m), incY)
			return 0
		}, fmt.Sprint(tA, rows, cols, alpha, a, lda, x, incX, beta, y, incY)
	},
	"Dger": func(d *draw) (call, string) {
		rows, cols, lda := d.shape()
		alpha, incX, incY := d.scalar(), d.inc(), d.inc()
		incX = max(incX, -incX) // if it is negative, gonum's amd64 assembly reads beyond x
		x, y, a := d.vector(rows, incX), d.vector(cols, incY), d.operand((rows-1)*lda+cols)
		return func(impl blas.Float64, m []float64) float64 {
			impl.Dger(rows, cols, alpha, x.in(m), incX, y.in(m), incY, a.in(m), lda)
			return 0
		}, fmt.Sprint(rows, cols, alpha, x, incX, y, incY, a, lda)
	},
}

// agree allows for the rounding of sums of some thousand terms near 1.
func agree(got, want float64) bool {
	return vectest.Bits(got) == vectest.Bits(want) || !math.IsInf(want, 0) && math.Abs(got-want) <= 1e-11*(1+math.Abs(want))
}

func TestBehavesAsGonum(t *testing.T) {
	draws := uint64(3000)
	if testing.Short() {
		draws = 150
	}
	vectest.Each(t, vectest.Fused, func(t *testing.T, _ vec.Backend) {
		for name, routine := range routines {
			t.Run(name, func(t *testing.T) {
				for seed := range draws {
					d := &draw{Rand: rand.New(rand.NewPCG(seed, 0))}
					run, args := routine(d)
					got := d.memory()
					want, result := slices.Clone(got), len(got)-1
					gotPanic := vectest.Panic(func() { got[result] = run(ours, got) })
					wantPanic := vectest.Panic(func() { want[result] = run(theirs, want) })
					if gotPanic != wantPanic {
						t.Fatalf("seed %d, arguments %s: panics with %q, want %q", seed, args, gotPanic, wantPanic)
					}
					for i := range got {
						if !agree(got[i], want[i]) {
							t.Fatalf("seed %d, arguments %s: memory has %v at %d of %d, want %v", seed, args, got[i], i, result, want[i])
						}
					}
				}
			})
		}
	})
}

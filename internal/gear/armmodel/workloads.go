package main

import (
	"log"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/kernels/gonumblas"
)

// A workload calls a kernel on the active backend.
type workload struct {
	name string
	size
	run func(b vec.Backend, o *operands)
}

// A size is whole trips of a main loop, and too many instructions for a core to hold at once.
type size struct {
	short   int // the n of the short call, and half that of the long one
	perStep int // the elements, or a matrix kernel's multiply-adds, for each unit of n
}

var (
	vector  = size{1024, 1}
	chain   = size{128, 1} // of an elementwise kernel
	matrix  = size{256, rows}
	product = size{16, rows * cols}
)

const (
	rows, cols = 8, 48 // whole passes, and whole tiles
	half       = 0.5   // every scalar
)

var workloads = []workload{
	{"Measure", vector, func(b vec.Backend, o *operands) { b.Measure(o.g, o.gPrev, o.d) }},
	{"Advance", vector, func(b vec.Backend, o *operands) { b.Advance(o.xNew, o.d, o.x, o.g, half, half) }},
	{"Restart", vector, func(b vec.Backend, o *operands) { b.Restart(o.xNew, o.d, o.x, o.g, half, half) }},
	{"Step", vector, func(b vec.Backend, o *operands) { b.Step(o.xNew, o.x, o.d, half) }},
	{"Retry", vector, func(b vec.Backend, o *operands) { b.Retry(o.xNew, o.x, o.d, o.g, half, half) }},
	{"Blend", vector, func(b vec.Backend, o *operands) { b.Blend(o.xNew, o.g, o.gPrev, o.x, o.d, half, half, half) }},
	{"MeasureBox", vector, func(b vec.Backend, o *operands) { b.MeasureBox(o.g, o.gPrev, o.d, o.x, o.lower, o.upper) }},
	{"AdvanceBox", vector, func(b vec.Backend, o *operands) {
		b.AdvanceBox(o.xNew, o.d, o.x, o.z, o.g, o.lower, o.upper, half, half, half)
	}},
	{"StepBox", vector, func(b vec.Backend, o *operands) { b.StepBox(o.xNew, o.x, o.d, o.lower, o.upper, half) }},
	{"ApplyDiagonal", vector, func(b vec.Backend, o *operands) { b.ApplyDiagonal(o.z, o.g, o.gPrev, o.x, o.d, half) }},
	{"Adapt", vector, func(b vec.Backend, o *operands) { b.Adapt(o.x, o.z, o.d, o.g, o.gPrev, half, half, half, half) }},
	{"PairNarrow", vector, func(b vec.Backend, o *operands) {
		b.PairNarrow(o.a32[:o.n], o.b32[:o.n], o.d, o.g, o.gPrev, half, half)
	}},
	{"MulVecNarrow", matrix, func(b vec.Backend, o *operands) { b.MulVecNarrow(o.a32, o.n, o.c[:rows], o.x, half) }},
	{"MulTransVecNarrow", matrix, func(b vec.Backend, o *operands) { b.MulTransVecNarrow(o.a32, o.n, o.c[:rows], o.x, half) }},
	{"Dot", vector, func(b vec.Backend, o *operands) { b.Dot(o.x, o.d) }},
	{"Axpy", vector, func(b vec.Backend, o *operands) { b.Axpy(o.x, o.d, half) }},
	{"MulVec", matrix, func(b vec.Backend, o *operands) { b.MulVec(o.a, o.n, o.c[:rows], o.x, half) }},
	{"MulTransVec", matrix, func(b vec.Backend, o *operands) { b.MulTransVec(o.a, o.n, o.c[:rows], o.x, half) }},
	{"RankOne", matrix, func(b vec.Backend, o *operands) { b.RankOne(o.a, o.n, o.c[:rows], o.x, half) }},
	{"Exp", chain, func(b vec.Backend, o *operands) { b.Exp(o.z, o.x) }},
	{"Log", chain, func(b vec.Backend, o *operands) { b.Log(o.z, o.x) }},
	{"Sin", chain, func(b vec.Backend, o *operands) { b.Sin(o.z, o.x) }},
	{"Softplus", chain, func(b vec.Backend, o *operands) { b.Softplus(o.z, o.x) }},

	// On the backend go, these two are gonum's own.
	{"Dgemm", product, func(_ vec.Backend, o *operands) {
		gonumblas.Implementation{}.Dgemm(blas.NoTrans, blas.NoTrans, rows, cols, o.n, half, o.a, o.n, o.b, cols, 0, o.c, cols)
	}},
	{"Sgemm", product, func(_ vec.Backend, o *operands) {
		gonumblas.Implementation{}.Sgemm(blas.NoTrans, blas.NoTrans, rows, cols, o.n, half, o.a32, o.n, o.b32, cols, 0, o.c32, cols)
	}},
}

// operands steer the Go kernels' branches the common way: no bound is met, and no
// element is a new maximum.
type operands struct {
	n                                     int
	xNew, x, d, z, g, gPrev, lower, upper []float64
	a, b, c                               []float64
	a32, b32, c32                         []float32
}

func newOperands(n int) *operands {
	return &operands{
		n: n, xNew: ones[float64](n), x: ones[float64](n), d: ones[float64](n), z: ones[float64](n), g: ones[float64](n), gPrev: ones[float64](n),
		lower: slices.Repeat([]float64{-10}, n), upper: slices.Repeat([]float64{10}, n),
		a: ones[float64](rows * n), b: ones[float64](n * cols), c: ones[float64](rows * cols),
		a32: ones[float32](rows * n), b32: ones[float32](n * cols), c32: ones[float32](rows * cols),
	}
}

func ones[T vec.Float](n int) []T { return slices.Repeat([]T{1}, n) }

// A call is one traced run of a workload.
type call struct {
	workload
	backend vec.Backend
	n       int
}

func calls(filter *regexp.Regexp) (all []call) {
	for _, w := range workloads {
		if !filter.MatchString(w.name) {
			continue
		}
		for _, b := range []vec.Backend{vec.Go, vec.NEON} {
			all = append(all, call{w, b, w.short}, call{w, b, 2 * w.short})
		}
	}
	return all
}

// probe makes each call between two marks.
func probe(all []call) {
	if why := vec.NEON.Missing(); why != "" {
		log.Fatalf("neon cannot run: %s", why)
	}
	for _, c := range all {
		o := newOperands(c.n)
		vec.Active = c.backend
		mark()
		c.run(c.backend, o)
		mark()
	}
}

//go:noinline
func mark() {}

// Package openblas times OpenBLAS as a peer in benchmarks. It needs cgo, the
// build tag openblas and the library (Debian's libopenblas-dev); without the tag
// it still compiles, and Open says what is missing.
//
// Every routine runs on one thread with unit strides, and repeats reps times
// inside C so that OpenBLAS pays for no cgo calls.
package openblas

import (
	"fmt"
	"sync"
)

// A Library is OpenBLAS, loaded.
type Library struct {
	Version string // such as "OpenBLAS 0.3.21"
	Core    string // the kernels in use, such as "SkylakeX"
	Warning string // empty unless this CPU could run a faster Core
}

// Open loads the library, once. Unless OPENBLAS_CORETYPE is set it asks for the
// best core type, because OpenBLAS takes a CPU newer than itself for a very old one.
func Open() (*Library, error) { return open() }

var open = sync.OnceValues(load)

func (l *Library) String() string {
	text := fmt.Sprintf("%s, core %s, one thread", l.Version, l.Core)
	if l.Warning != "" {
		text += "; WARNING: " + l.Warning
	}
	return text
}

// Dot returns xᵀy.
func (*Library) Dot(reps int, x, y []float64) float64 {
	return call{routine: dot, n: length(x, y), vectors: vectors{x, y}}.repeat(reps)[0]
}

// Axpy sets y ← y + αx.
func (*Library) Axpy(reps int, alpha float64, x, y []float64) {
	call{routine: axpy, n: length(x, y), alpha: alpha, vectors: vectors{x, y}}.repeat(reps)
}

// Scal sets x ← αx.
func (*Library) Scal(reps int, alpha float64, x []float64) {
	call{routine: scal, n: length(x), alpha: alpha, vectors: vectors{x}}.repeat(reps)
}

// Nrm2 returns ‖x‖₂.
func (*Library) Nrm2(reps int, x []float64) float64 {
	return call{routine: nrm2, n: length(x), vectors: vectors{x}}.repeat(reps)[0]
}

// Asum returns Σ|xᵢ|.
func (*Library) Asum(reps int, x []float64) float64 {
	return call{routine: asum, n: length(x), vectors: vectors{x}}.repeat(reps)[0]
}

// Iamax returns the index of the largest |xᵢ|.
func (*Library) Iamax(reps int, x []float64) int {
	return int(call{routine: iamax, n: length(x), vectors: vectors{x}}.repeat(reps)[0])
}

// Gemv sets y ← αAx + βy, or y ← αAᵀx + βy. The rows of A fill a without gaps.
func (*Library) Gemv(reps int, transposed bool, alpha float64, a, x []float64, beta float64, y []float64) {
	c := call{routine: gemvN, alpha: alpha, beta: beta, vectors: vectors{x, y, a}}
	c.m, c.n = shape(a, y, x)
	if transposed {
		c.routine, c.m, c.n = gemvT, c.n, c.m
	}
	c.repeat(reps)
}

// Ger sets A ← A + αxyᵀ. The rows of A fill a without gaps.
func (*Library) Ger(reps int, alpha float64, x, y, a []float64) {
	m, n := shape(a, x, y)
	call{routine: ger, m: m, n: n, alpha: alpha, vectors: vectors{x, y, a}}.repeat(reps)
}

// Sums holds the results of Measure and then of Advance.
type Sums struct{ GG, GY, YY, DG, GMax, NewDD, NewDG float64 }

// Iteration does the arithmetic of kernels.Measure(g, gPrev, d) and then
// kernels.Advance(xNew, d, x, g, β, α) with level-1 calls. To spare OpenBLAS a
// copy it overwrites gPrev with gPrev − g.
func (*Library) Iteration(reps int, xNew, d, x, g, gPrev []float64, beta, alpha float64) Sums {
	v := vectors{xNew, d, x, g, gPrev}
	r := call{routine: iteration, n: length(v[:]...), alpha: alpha, beta: beta, vectors: v}.repeat(reps)
	return Sums{r[0], r[1], r[2], r[3], r[4], r[5], r[6]}
}

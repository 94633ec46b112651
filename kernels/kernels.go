// Package kernels offers the fused vector operations of a conjugate gradient
// iteration, and elementary functions of whole vectors for use in an objective, on
// AVX-512, AVX2, NEON or pure Go.
//
// All slices of a call must have one length, or the call panics and names both
// lengths. Any length and any alignment will do, and so will empty slices.
// Nothing allocates, and calls that write to different slices may run concurrently.
//
// An output may be the very slice that is also an input: Step(x, x, d, α) and
// Advance(x, d, x, g, β, α) update x in place. The two outputs of Advance must
// differ, and an output must not overlap an input in part.
//
// The elementary functions, [Exp] to [Softplus], keep their bounds on the error for
// every argument, subnormal or huge. An ulp is a unit in the last place of the exact
// result. Zeros, infinities, NaNs and arguments outside the domain give what package
// math specifies. dst may be x.
//
// Every backend adds in the same order with fused multiply-adds, and so returns
// the same bits, a NaN's payload aside. The exception is a CPU without fused
// multiply-add (old x86, 386, wasm), where the fallback rounds each product and
// the last bits differ.
package kernels

import "github.com/hybridcg/hybridcg/internal/vec"

// Sums holds all that a line search and a β rule need to know about a gradient g,
// with y = g − gPrev.
type Sums struct {
	GG   float64 // ‖g‖²
	GY   float64 // gᵀy
	YY   float64 // ‖y‖²
	DG   float64 // dᵀg
	GMax float64 // ‖g‖∞, or NaN if g holds one
}

// Measure reads g, gPrev and d once and returns their Sums. It forms y element
// by element, so a short step loses nothing to cancellation.
func Measure(g, gPrev, d []float64) (s Sums) {
	s.GG, s.GY, s.YY, s.DG, s.GMax = vec.Active.Measure(g, gPrev, d)
	return s
}

// Advance sets d ← βd − g and then xNew ← x + αd, and returns ‖d‖² and dᵀg for
// the new d. With β = 0 it sets d ← −g whatever d held, NaN included.
func Advance(xNew, d, x, g []float64, beta, alpha float64) (dd, dg float64) {
	if beta == 0 {
		return vec.Active.Restart(xNew, d, x, g, -1, alpha)
	}
	return vec.Active.Advance(xNew, d, x, g, beta, alpha)
}

// Step sets xNew ← x + αd.
func Step(xNew, x, d []float64, alpha float64) { vec.Active.Step(xNew, x, d, alpha) }

// Dot returns xᵀy.
func Dot(x, y []float64) float64 { return vec.Active.Dot(x, y) }

// Axpy sets y ← y + αx.
func Axpy(alpha float64, x, y []float64) { vec.Active.Axpy(y, x, alpha) }

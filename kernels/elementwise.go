package kernels

import "github.com/hybridcg/hybridcg/internal/vec"

// Exp sets dstᵢ ← exp(xᵢ), to within 1 ulp.
func Exp(dst, x []float64) { vec.Active.Exp(dst, x) }

// Expm1 sets dstᵢ ← exp(xᵢ) − 1, to within 2 ulps even where xᵢ is near 0.
func Expm1(dst, x []float64) { vec.Active.Expm1(dst, x) }

// Log sets dstᵢ ← log(xᵢ), the natural logarithm, to within 1 ulp.
func Log(dst, x []float64) { vec.Active.Log(dst, x) }

// Log1p sets dstᵢ ← log(1 + xᵢ), to within 2 ulps even where xᵢ is near 0.
func Log1p(dst, x []float64) { vec.Active.Log1p(dst, x) }

// Sqrt sets dstᵢ ← √xᵢ, correctly rounded.
func Sqrt(dst, x []float64) { vec.Active.Sqrt(dst, x) }

// Sin sets dstᵢ ← sin(xᵢ), to within 2 ulps. Elements with |xᵢ| ≥ 2³⁰ are as
// accurate, but are taken one at a time.
func Sin(dst, x []float64) { vec.Active.Sin(dst, x) }

// Cos sets dstᵢ ← cos(xᵢ), to within 2 ulps. Large elements are taken as in [Sin].
func Cos(dst, x []float64) { vec.Active.Cos(dst, x) }

// Tanh sets dstᵢ ← tanh(xᵢ), to within 2 ulps.
func Tanh(dst, x []float64) { vec.Active.Tanh(dst, x) }

// Sigmoid sets dstᵢ ← 1/(1 + exp(−xᵢ)), to within 2 ulps. It is 0 at −∞ and 1 at +∞.
func Sigmoid(dst, x []float64) { vec.Active.Sigmoid(dst, x) }

// Softplus sets dstᵢ ← log(1 + exp(xᵢ)), to within 2 ulps. It is 0 at −∞, and finite
// for every finite xᵢ. Its derivative is [Sigmoid].
func Softplus(dst, x []float64) { vec.Active.Softplus(dst, x) }

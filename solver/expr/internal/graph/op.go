package graph

import "math"

// An Op is the kind of a Node.
type Op uint8

// The kinds of Node, with a and b for its arguments and i for the row.
const (
	Const    Op = iota + 1 // Value
	Variable               // x[At]

	Ones   // 1, in every row
	Row    // i
	Column // element i of the data numbered Source
	Window // x[At + i]
	Slope  // grad[At + i], as it stands
	Gather // x[At + a], where a is a Whole from 0 up to Len
	Dot    // row i of the data numbered Source, times the Len variables from x[At]

	Sum // of a, over the rows

	Add
	Mul
	Div
	Pow
	Max
	StrongMul // ab, where 0 times anything is 0

	Exp
	Expm1
	Log
	Log1p
	Sqrt
	Sin
	Cos
	Tanh
	Sigmoid
	Softplus
	Abs
	Sign
	Tan
	Atan
	Erf
	Lgamma
	Digamma
	Whole // a as an index: see IndexZero
)

// Eval applies an operation from Add to Digamma to numbers. A NaN in gives a NaN out, except
// from StrongMul and Sign, which serve only derivatives.
func (op Op) Eval(a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Mul:
		return a * b
	case Div:
		return a / b
	case Pow:
		if math.IsNaN(a) || math.IsNaN(b) {
			return math.NaN()
		}
		return math.Pow(a, b)
	case Max:
		return max(a, b)
	case StrongMul:
		if a == 0 || b == 0 {
			return 0
		}
		return a * b
	}
	return functions[op](a)
}

// Function returns an operation from Exp to Digamma.
func (op Op) Function() func(float64) float64 { return functions[op] }

var functions = [...]func(float64) float64{
	Exp: math.Exp, Expm1: math.Expm1, Log: math.Log, Log1p: math.Log1p, Sqrt: math.Sqrt,
	Sin: math.Sin, Cos: math.Cos, Tanh: math.Tanh, Sigmoid: sigmoid, Softplus: softplus,
	Abs: math.Abs, Sign: sign, Tan: math.Tan, Atan: math.Atan, Erf: math.Erf, Lgamma: lgamma, Digamma: digamma,
}

// IndexZero is the bits of 2⁵². Those of a Whole exceed it by the index, or by more
// than 2⁵⁰ if that was negative or not whole.
const IndexZero = 0x433 << 52

func sigmoid(x float64) float64 {
	e := math.Exp(-math.Abs(x))
	if x < 0 {
		return e / (1 + e)
	}
	return 1 / (1 + e)
}

func softplus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }

func sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// lgammaOfCounts serves the factorials of a likelihood, which are taken again at every call.
var lgammaOfCounts = func() (table [256]float64) {
	for k := range table {
		table[k], _ = math.Lgamma(float64(k))
	}
	return table
}()

func lgamma(x float64) float64 {
	if k := uint8(int(x)); float64(k) == x {
		return lgammaOfCounts[k]
	}
	y, _ := math.Lgamma(x)
	return y
}

// digamma is ψ, the derivative of lgamma. Reflection and ψ(x) = ψ(x + 1) − 1/x carry x to
// where the series ln x − 1/2x − Σ B₂ₖ/(2k·x²ᵏ), with Bernoulli's numbers, is exact to rounding.
func digamma(x float64) (sum float64) {
	if x < 0 {
		sum, x = -math.Pi/math.Tan(math.Pi*(x-math.Round(x))), 1-x
	}
	for ; x < 10; x++ {
		sum -= 1 / x
	}
	t := 1 / (x * x)
	series := t * (1./12 - t*(1./120-t*(1./252-t*(1./240-t*(1./132-t*(691./32760-t/12))))))
	return sum + math.Log(x) - 0.5/x - series
}

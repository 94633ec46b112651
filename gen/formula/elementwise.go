package formula

import (
	"slices"

	"github.com/hybridcg/hybridcg/gen/approx"
)

// elementwiseKernels are the elementary functions. Each reduces its argument to a short
// interval, where a polynomial serves. None branches: it computes every case, and chooses.
var elementwiseKernels = []*Kernel{
	elementwise("Exp", "exp(xᵢ)", (*Kernel).exp),
	elementwise("Expm1", "exp(xᵢ) − 1", (*Kernel).expm1),
	elementwise("Log", "log(xᵢ)", (*Kernel).log),
	elementwise("Log1p", "log(1 + xᵢ)", (*Kernel).log1p),
	elementwise("Sqrt", "√xᵢ", (*Kernel).sqrt),
	elementwise("Tanh", "tanh(xᵢ)", (*Kernel).tanh),
	elementwise("Sigmoid", "1/(1 + exp(−xᵢ))", (*Kernel).sigmoid),
	elementwise("Softplus", "log(1 + exp(xᵢ))", (*Kernel).softplus),
	periodic("SinNear", "sin(xᵢ)", (*Kernel).sin),
	periodic("CosNear", "cos(xᵢ)", (*Kernel).cos),
}

func elementwise(name, value string, f func(k *Kernel, x *Node) *Node) *Kernel {
	return define(name, 32, "sets dstᵢ ← "+value, func(k *Kernel) {
		k.store(k.vector("dst"), f(k, k.vector("x")))
		k.Interleaved = true
	})
}

// polynomial is p(x), by Horner's rule.
func (k *Kernel) polynomial(p approx.Polynomial, x *Node) *Node {
	sum := k.constant(p[len(p)-1])
	for _, c := range slices.Backward(p[:len(p)-1]) {
		sum = k.mulAdd(x, sum, k.constant(c))
	}
	return sum
}

// odd is x + x³p(z), with z = x².
func (k *Kernel) odd(p approx.Polynomial, x, z *Node) *Node {
	rest := k.polynomial(p, z)
	return k.mulAdd(k.mul(x, z), rest, x)
}

// mulAddExact is mulAdd, where the accuracy depends on the unrounded product. Its factors
// must be far from overflow.
func (k *Kernel) mulAddExact(a, b, c *Node) *Node {
	n := k.mulAdd(a, b, c)
	n.ExactProduct = true
	return n
}

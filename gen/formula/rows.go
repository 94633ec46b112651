package formula

import "slices"

// rowKernels are the arithmetic of an objective's formula, over a stripe of its rows.
// A pass over a stripe costs its loads, its stores and its call, so each kernel takes
// along the scalars that are likely to stand beside its operation. A factor of 1 and a
// term of −0 change no bit.
var rowKernels = slices.Concat(rowArithmetic, withSums(rowArithmetic), rowQuotients, rowChoices, rowSums)

var rowArithmetic = []*Kernel{
	define("Affine", 16, "sets dst ← a(x + s) + last", func(k *Kernel) {
		dst, x := k.vector("dst"), k.vector("x")
		s, a, last := k.scalar("s"), k.scalar("a"), k.scalar("last")
		k.store(dst, k.mulAdd(a, k.add(x, s), last))
	}),

	define("Combine2", 16, "sets dst ← first + px + qy + last, from left to right", func(k *Kernel) {
		dst, x, y := k.vector("dst"), k.vector("x"), k.vector("y")
		first, p, q, last := k.scalar("first"), k.scalar("p"), k.scalar("q"), k.scalar("last")
		k.store(dst, k.add(k.mulAdd(q, y, k.mulAdd(p, x, first)), last))
	}),

	define("Combine3", 16, "sets dst ← first + px + qy + rz, from left to right", func(k *Kernel) {
		dst, x, y, z := k.vector("dst"), k.vector("x"), k.vector("y"), k.vector("z")
		first, p, q, r := k.scalar("first"), k.scalar("p"), k.scalar("q"), k.scalar("r")
		k.store(dst, k.mulAdd(r, z, k.mulAdd(q, y, k.mulAdd(p, x, first))))
	}),

	define("Product", 16, "sets dst ← a(x + s)(y + t) + last", func(k *Kernel) { k.store(k.vector("dst"), k.product()) }),

	define("AddProduct", 16, "sets dst ← first + px + qyz + last, from left to right", func(k *Kernel) {
		k.store(k.vector("dst"), k.addProduct())
	}),

	define("AddProduct2", 16, "sets dst ← first + px + qyz + ru, from left to right", func(k *Kernel) {
		dst, x, y, z, u := k.vector("dst"), k.vector("x"), k.vector("y"), k.vector("z"), k.vector("u")
		first, p, q, r := k.scalar("first"), k.scalar("p"), k.scalar("q"), k.scalar("r")
		k.store(dst, k.mulAdd(r, u, k.mulAdd(q, k.mul(y, z), k.mulAdd(p, x, first))))
	}),

	// A root keeps the divider busy, which hides the arithmetic beside it.

	define("RootOfProduct", 16, "is Product, and then Sqrt", func(k *Kernel) { k.store(k.vector("dst"), k.sqrt(k.product())) }),

	define("RootOfAddProduct", 16, "is AddProduct, and then Sqrt", func(k *Kernel) { k.store(k.vector("dst"), k.sqrt(k.addProduct())) }),
}

func (k *Kernel) product() *Node {
	x, y := k.vector("x"), k.vector("y")
	s, t, a, last := k.scalar("s"), k.scalar("t"), k.scalar("a"), k.scalar("last")
	return k.mulAdd(a, k.mul(k.add(x, s), k.add(y, t)), last)
}

func (k *Kernel) addProduct() *Node {
	x, y, z := k.vector("x"), k.vector("y"), k.vector("z")
	first, p, q, last := k.scalar("first"), k.scalar("p"), k.scalar("q"), k.scalar("last")
	return k.add(k.mulAdd(q, k.mul(y, z), k.mulAdd(p, x, first)), last)
}

// withSums returns kernels that also sum their output and its square, as a residual needs.
func withSums(kernels []*Kernel) (summing []*Kernel) {
	for _, plain := range kernels {
		k, dst := *plain, plain.Stores[0].Args[0]
		k.Name, k.Doc, k.Body = plain.Name+"Sums", "is "+plain.Name+", and returns Σdst and Σdst²", slices.Clone(plain.Body)
		k.reduce(Sum, "sum", dst)
		k.dot("squares", dst, dst)
		summing = append(summing, &k)
	}
	return summing
}

var rowQuotients = []*Kernel{
	define("Quotient", 16, "sets dst ← (px + s)/(qy + t)", func(k *Kernel) {
		dst, x, y := k.vector("dst"), k.vector("x"), k.vector("y")
		p, s, q, t := k.scalar("p"), k.scalar("s"), k.scalar("q"), k.scalar("t")
		k.store(dst, k.div(k.mulAdd(p, x, s), k.mulAdd(q, y, t)))
	}),

	define("Reciprocal", 16, "sets dst ← a/(px + s) + last", func(k *Kernel) {
		dst, x := k.vector("dst"), k.vector("x")
		a, p, s, last := k.scalar("a"), k.scalar("p"), k.scalar("s"), k.scalar("last")
		k.store(dst, k.add(k.div(a, k.mulAdd(p, x, s)), last))
	}),
}

var rowChoices = []*Kernel{
	define("Abs", 16, "sets dst ← |x|", func(k *Kernel) {
		k.store(k.vector("dst"), k.abs(k.vector("x")))
	}),

	define("Sign", 16, "sets dst to 1 where x > 0, to −1 where x < 0, and else to 0", func(k *Kernel) {
		dst, x, zero := k.vector("dst"), k.vector("x"), k.constant(0)
		k.store(dst, k.ifLess(zero, x, k.constant(1), k.ifLess(x, zero, k.constant(-1), zero)))
	}),

	define("AtLeast", 16, "sets dst ← max(px + s, floor), and keeps a NaN in the first", func(k *Kernel) {
		dst, x := k.vector("dst"), k.vector("x")
		p, s, floor := k.scalar("p"), k.scalar("s"), k.scalar("floor")
		k.store(dst, k.greater(floor, k.mulAdd(p, x, s)))
	}),

	define("Larger", 16, "sets dst ← max(px, qy), and keeps a NaN in either", func(k *Kernel) {
		dst, x, y, p, q := k.vector("dst"), k.vector("x"), k.vector("y"), k.scalar("p"), k.scalar("q")
		k.store(dst, k.larger(k.mul(p, x), k.mul(q, y)))
	}),

	// The low bits of 2⁵² + x are x as an integer.
	define("Whole", 16, "sets dst ← 2⁵² + x, or 0 where that rounds", func(k *Kernel) {
		dst, x, zero, offset := k.vector("dst"), k.vector("x"), k.constant(0), k.constant(0x1p52)
		sum := k.add(x, offset)
		k.store(dst, k.ifLess(zero, k.abs(k.sub(k.sub(sum, offset), x)), zero, sum))
	}),

	define("StrongMul", 16, "sets dst ← xy, where 0 times anything is 0", func(k *Kernel) {
		dst, x, y := k.vector("dst"), k.vector("x"), k.vector("y")
		k.store(dst, k.where(x, k.where(y, k.mul(x, y))))
	}),
}

// larger is greater, but keeps a NaN in a too: clamped to [0, 0], a is 0 or NaN.
func (k *Kernel) larger(a, b *Node) *Node {
	return k.add(k.greater(a, b), k.clamp(a, k.constant(0), k.constant(0)))
}

// rowSums take several sums that share a factor, as those of a gradient do.
var rowSums = []*Kernel{
	define("Total", 16, "returns Σx", func(k *Kernel) {
		k.reduce(Sum, "sum", k.vector("x"))
	}),

	define("Dots1", 16, "returns Σu and Σux", func(k *Kernel) {
		k.dots(k.vector("u"), k.vector("x"))
	}),

	define("Dots2", 16, "returns Σu, Σux and Σuy", func(k *Kernel) {
		k.dots(k.vector("u"), k.vector("x"), k.vector("y"))
	}),

	define("Dots3", 8, "returns Σu, Σux, Σuy and Σuz", func(k *Kernel) {
		k.dots(k.vector("u"), k.vector("x"), k.vector("y"), k.vector("z"))
	}),

	define("Moments", 8, "returns Σuv, Σuv(x + s), Σuv(y + t) and Σuv(x + s)(y + t)", func(k *Kernel) {
		u, v, x, y := k.vector("u"), k.vector("v"), k.vector("x"), k.vector("y")
		uv := k.mul(u, v)
		x, y = k.add(x, k.scalar("s")), k.add(y, k.scalar("t"))
		k.dots(uv, x, y)
		k.dot("sumXY", k.mul(uv, x), y)
	}),
}

func (k *Kernel) dots(u *Node, factors ...*Node) {
	k.reduce(Sum, "sum", u)
	for i, factor := range factors {
		k.dot("sum"+"XYZ"[i:i+1], u, factor)
	}
}

package formula

import "slices"

// Kernels describes each vector pass by what it does to one element. The
// second argument is the number of lanes: the independent partial sums of
// each reduction, and the elements per trip of the main loop. It is part of a
// kernel's result, and must fit 512 bytes of registers unless the kernel is halved.
var Kernels = withFloat32(slices.Concat(lineKernels, boxKernels, metricKernels, plainKernels, elementwiseKernels, rowKernels))

// lineKernels move along a line, and measure the gradient there.
var lineKernels = []*Kernel{
	define("Measure", 16, "returns ‖g‖², gᵀy, ‖y‖², dᵀg and ‖g‖∞, with y = g − gPrev", func(k *Kernel) {
		g, gPrev, d := k.vector("g"), k.vector("gPrev"), k.vector("d")
		k.products(g, gPrev, d)
		k.absMax("gMax", g)
		k.NaNFrom, k.Halved = "gg", true
	}),

	define("Advance", 16, "sets d ← βd − g and xNew ← x + αd, and returns ‖d‖² and dᵀg", func(k *Kernel) {
		xNew, d, x, g := k.vector("xNew"), k.vector("d"), k.vector("x"), k.vector("g")
		beta, alpha := k.scalar("beta"), k.scalar("alpha")
		next := k.mulSub(beta, d, g)
		k.dot("dd", next, next)
		k.dot("dg", next, g)
		k.store(d, next)
		k.stream(xNew, k.mulAdd(alpha, next, x))
	}),

	define("Restart", 16, "is Advance with d ← cg, whatever d held", func(k *Kernel) {
		xNew, d, x, g := k.vector("xNew"), k.vector("d"), k.vector("x"), k.vector("g")
		c, alpha := k.scalar("c"), k.scalar("alpha")
		next := k.mul(c, g)
		k.dot("dd", next, next)
		k.dot("dg", next, g)
		k.store(d, next)
		k.stream(xNew, k.mulAdd(alpha, next, x))
	}),

	define("Step", 32, "sets xNew ← x + αd", func(k *Kernel) {
		xNew, x, d, alpha := k.vector("xNew"), k.vector("x"), k.vector("d"), k.scalar("alpha")
		k.stream(xNew, k.mulAdd(alpha, d, x))
	}),

	define("Retry", 16, "is Step, and returns max |gᵢxᵢ| at the last trial, which had the step last and the gradient g", func(k *Kernel) {
		xNew, x, d, g := k.vector("xNew"), k.vector("x"), k.vector("d"), k.vector("g")
		alpha, last := k.scalar("alpha"), k.scalar("last")
		k.absMax("leverage", k.mul(g, k.mulAdd(last, d, x)))
		k.stream(xNew, k.mulAdd(alpha, d, x))
	}),

	define("Blend", 8, "is Retry, and sets g ← gPrev + t(g − gPrev). It also returns the new ‖g‖², gᵀ(g − gPrev) and ‖g‖∞", func(k *Kernel) {
		xNew, g, gPrev, x, d := k.vector("xNew"), k.vector("g"), k.vector("gPrev"), k.vector("x"), k.vector("d")
		t, alpha, last := k.scalar("t"), k.scalar("alpha"), k.scalar("last")
		k.absMax("leverage", k.mul(g, k.mulAdd(last, d, x)))
		k.blend(g, gPrev, t)
		k.stream(xNew, k.mulAdd(alpha, d, x))
	}),

	define("Leverage", 16, "returns the largest |gᵢxᵢ| that is not NaN, or 0", func(k *Kernel) {
		k.absMax("leverage", k.mul(k.vector("g"), k.vector("x")))
	}),
}

func (k *Kernel) blend(g, gPrev, t *Node) {
	blend := k.mulAdd(t, k.sub(g, gPrev), gPrev)
	k.dot("gg", blend, blend)
	k.dot("gy", blend, k.sub(blend, gPrev))
	k.absMax("gMax", blend)
	k.NaNFrom = "gg"
	k.store(g, blend)
}

// products are the sums from which every β is made.
func (k *Kernel) products(g, gPrev, d *Node) {
	y := k.sub(g, gPrev)
	k.dot("gg", g, g)
	k.dot("gy", g, y)
	k.dot("yy", y, y)
	k.dot("dg", d, g)
}

var plainKernels = []*Kernel{
	define("Dot", 32, "returns xᵀy", func(k *Kernel) {
		k.dot("dot", k.vector("x"), k.vector("y"))
		k.alsoFloat32 = true
	}),

	define("Axpy", 32, "sets y ← y + αx", func(k *Kernel) {
		y, x, alpha := k.vector("y"), k.vector("x"), k.scalar("alpha")
		k.store(y, k.mulAdd(alpha, x, y))
		k.alsoFloat32 = true
	}),

	define("Scale", 32, "sets dst ← αx", func(k *Kernel) {
		dst, x, alpha := k.vector("dst"), k.vector("x"), k.scalar("alpha")
		k.store(dst, k.mul(alpha, x))
		k.alsoFloat32 = true
	}),

	define("Mul", 32, "sets dstᵢ ← xᵢyᵢ", func(k *Kernel) {
		k.store(k.vector("dst"), k.mul(k.vector("x"), k.vector("y")))
	}),

	define("SumSquares", 32, "returns ‖x‖²", func(k *Kernel) {
		x := k.vector("x")
		k.dot("sum", x, x)
	}),

	define("AbsSum", 32, "returns ‖x‖₁", func(k *Kernel) {
		k.absSum("sum", k.vector("x"))
	}),

	define("AbsMax", 32, "returns the largest |xᵢ| that is not NaN, or 0", func(k *Kernel) {
		k.absMax("largest", k.vector("x"))
	}),

	// The bare loops move the bytes of Measure and Advance and compute nothing:
	// benchmarks take them as the limit of the hardware.

	define("BareMeasure", 16, "only loads the streams of Measure", func(k *Kernel) {
		k.touch(k.vector("g"), k.vector("gPrev"), k.vector("d"))
	}),

	define("BareAdvance", 16, "only loads and stores the streams of Advance: d ← g and xNew ← x", func(k *Kernel) {
		xNew, d, x, g := k.vector("xNew"), k.vector("d"), k.vector("x"), k.vector("g")
		k.touch(d)
		k.store(d, g)
		k.stream(xNew, x)
	}),
}

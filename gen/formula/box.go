package formula

// boxKernels are the lineKernels for variables between lower and upper. Where a
// variable is held, on a bound with −g pointing outwards, they keep its gradient at 0.
var boxKernels = []*Kernel{
	define("MeasureBox", 8, "zeroes g where x is held, and is then Measure, but with ‖x − P(x − g)‖∞ for ‖g‖∞", func(k *Kernel) {
		g, gPrev, d, x := k.vector("g"), k.vector("gPrev"), k.vector("d"), k.vector("x")
		free, projected := k.hold(g, x)
		k.products(free, gPrev, d)
		k.absMax("largest", projected)
		k.NaNFrom = "gg"
	}),

	define("Hold", 8, "zeroes g where x is held, and returns the sum of squares and the ∞-norm of x − P(x − g), the second without NaNs", func(k *Kernel) {
		_, projected := k.hold(k.vector("g"), k.vector("x"))
		k.dot("sum", projected, projected)
		k.absMax("largest", projected)
	}),

	define("AdvanceBox", 8, "sets d ← βd − z, but 0 where x is held, and xNew ← P(x + αd). It then shortens d to (xNew − x)/α, "+
		"and returns ‖d‖², dᵀg and a sum that is positive if a variable has moved onto a bound", func(k *Kernel) {
		xNew, d, x, z, g := k.vector("xNew"), k.vector("d"), k.vector("x"), k.vector("z"), k.vector("g")
		lower, upper := k.vector("lower"), k.vector("upper")
		beta, alpha, inverse := k.scalar("beta"), k.scalar("alpha"), k.scalar("inverseAlpha")
		below, above := k.sub(lower, x), k.sub(upper, x)
		moves := k.greater(k.lesser(k.abs(below), above), k.abs(g)) // 0 only on a bound, with g = 0
		wanted := k.where(moves, k.mulSub(beta, d, z))
		next := k.clamp(wanted, k.mul(below, inverse), k.mul(above, inverse))
		k.dot("dd", next, next)
		k.dot("dg", next, g)
		k.dot("clipped", k.sub(wanted, next), next)
		k.store(d, next)
		k.stream(xNew, k.clamp(k.mulAdd(alpha, wanted, x), lower, upper))
	}),

	define("StepBox", 16, "sets xNew ← P(x + αd), and returns the 1-norm of what P takes off", func(k *Kernel) {
		xNew, x, d := k.vector("xNew"), k.vector("x"), k.vector("d")
		k.stepInside(xNew, x, d, k.scalar("alpha"))
	}),

	define("BlendBox", 8, "is StepBox, and does to g what Blend does", func(k *Kernel) {
		xNew, g, gPrev, x, d := k.vector("xNew"), k.vector("g"), k.vector("gPrev"), k.vector("x"), k.vector("d")
		t, alpha := k.scalar("t"), k.scalar("alpha")
		k.stepInside(xNew, x, d, alpha)
		k.blend(g, gPrev, t)
	}),
}

// hold takes the bounds, and returns the gradient that it stores and x − P(x − g).
// That is g between x − upper and x − lower, which loses none of a small g beside a large x.
func (k *Kernel) hold(g, x *Node) (free, projected *Node) {
	lower, upper := k.vector("lower"), k.vector("upper")
	projected = k.clamp(g, k.sub(x, upper), k.sub(x, lower))
	free = k.where(projected, g)
	k.store(g, free)
	return free, projected
}

// stepInside takes the bounds.
func (k *Kernel) stepInside(xNew, x, d, alpha *Node) {
	wanted := k.mulAdd(alpha, d, x)
	inside := k.clamp(wanted, k.vector("lower"), k.vector("upper"))
	k.absSum("clipped", k.sub(wanted, inside))
	k.stream(xNew, inside)
}

package formula

// metricKernels learn and apply a preconditioner. Throughout, y = g − gPrev, and
// D is the diagonal matrix of root(pᵢ, qᵢ).
var metricKernels = []*Kernel{
	define("Weigh", 16, "returns zᵀg and zᵀy, with y = g − gPrev", func(k *Kernel) {
		z, g, gPrev := k.vector("z"), k.vector("g"), k.vector("gPrev")
		k.weigh(z, g, gPrev)
	}),

	define("ApplyDiagonal", 16, "sets z ← cDg with Dᵢ ≈ √(pᵢ/qᵢ), and is then Weigh", func(k *Kernel) {
		z, g, gPrev, p, q := k.vector("z"), k.vector("g"), k.vector("gPrev"), k.vector("p"), k.vector("q")
		next := k.mul(k.mul(k.scalar("c"), k.root(p, q)), g)
		k.weigh(next, g, gPrev)
		k.store(z, next)
	}),

	define("Adapt", 8, "sets pᵢ ← decay·pᵢ + pull·Dᵢ + dWeight·dᵢ² and qᵢ ← decay·qᵢ + pull/Dᵢ + yWeight·yᵢ², "+
		"with D as in ApplyDiagonal and y = g − gPrev. It returns dᵀD⁻¹d and yᵀDy for the old D, and yᵀDy for the new", func(k *Kernel) {
		p, q, d, g, gPrev := k.vector("p"), k.vector("q"), k.vector("d"), k.vector("g"), k.vector("gPrev")
		decay, pull, dWeight, yWeight := k.scalar("decay"), k.scalar("pull"), k.scalar("dWeight"), k.scalar("yWeight")
		scale, inverse := k.root(p, q), k.root(q, p)
		dd := k.mul(d, d)
		k.dot("dd", dd, inverse)
		pNew := k.mulAdd(dWeight, dd, k.mulAdd(decay, p, k.mul(pull, scale)))
		qOld := k.mulAdd(decay, q, k.mul(pull, inverse))
		y := k.sub(g, gPrev)
		yy := k.mul(y, y)
		k.dot("yy", yy, scale)
		qNew := k.mulAdd(yWeight, yy, qOld)
		k.dot("yyNew", yy, k.root(pNew, qNew))
		k.store(p, pNew)
		k.store(q, qNew)
	}),

	pair("Pair", Float64),
	pair("PairNarrow", Float32),
}

func (k *Kernel) weigh(z, g, gPrev *Node) {
	k.dot("zg", z, g)
	k.dot("zy", z, k.sub(g, gPrev))
}

func pair(name string, storage Type) *Kernel {
	return define(name, 16, "sets s ← sScale·d and y ← yScale·(g − gPrev)", func(k *Kernel) {
		s, y := k.stored(storage, "s"), k.stored(storage, "y")
		d, g, gPrev := k.vector("d"), k.vector("g"), k.vector("gPrev")
		k.store(s, k.mul(k.scalar("sScale"), d))
		k.store(y, k.mul(k.scalar("yScale"), k.sub(g, gPrev)))
	})
}

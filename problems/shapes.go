package problems

// The shapes below sum a term over x and write the gradient. Each is just small
// enough to be inlined, and the term is then inlined into its loop, so there is
// no call per element. Check with go build -gcflags=-m after changing one.

// separable sums term(i, xᵢ).
func separable(g, x []float64, term func(i, a float64) (f, da float64)) (sum float64) {
	g = g[:len(x)]
	for i, a := range x {
		f, da := term(float64(i+1), a)
		g[i] = da
		sum += f
	}
	return sum
}

// chain sums term(xᵢ, xᵢ₊₁) over i < n.
func chain(g, x []float64, term func(a, b float64) (f, da, db float64)) (sum float64) {
	var f, da, db, carry float64
	for i, b := range x[1:] {
		f, da, db = term(x[i], b)
		g[i] = carry + da
		carry = db
		sum += f
	}
	g[len(x)-1] = carry
	return
}

// pairs sums term over (x₁, x₂), (x₃, x₄), ....
func pairs(g, x []float64, term func(a, b float64) (f, da, db float64)) (sum float64) {
	g = g[:len(x)]
	var f float64
	for i := 0; i < len(x)-1; i += 2 {
		f, g[i], g[i+1] = term(x[i], x[i+1])
		sum += f
	}
	return
}

// quads sums term over (x₁, ..., x₄), (x₅, ..., x₈), ....
func quads(g, x []float64, term func(a, b, c, d float64) (f, da, db, dc, dd float64)) (sum float64) {
	for ; len(x) >= 4 && len(g) >= 4; g, x = g[4:], x[4:] {
		var f float64
		f, g[0], g[1], g[2], g[3] = term(x[0], x[1], x[2], x[3])
		sum += f
	}
	return
}

// anchor adds the gradient of (xᵢ − 1)² to g and returns that value.
func anchor(g, x []float64, i int) float64 {
	g[i] += 2 * (x[i] - 1)
	return sq(x[i] - 1)
}

func sq(a float64) float64 { return a * a }

func sumOf(x []float64) (sum float64) {
	for _, a := range x {
		sum += a
	}
	return sum
}

func sumOfSquares(x []float64) (sum float64) {
	for _, a := range x {
		sum += a * a
	}
	return sum
}

package problems

const fromJamilYang = "Jamil and Yang 2013"

// The collection has no starts, so each is the first that Hamoda et al. list.
var jamilYang = []definition{
	{"booth", booth, exactly(2), repeat(10), zero, fromJamilYang, nil},
	{"colville", woods, exactly(4), repeat(2), zero, fromJamilYang, []string{"Colville function"}},
	{"leon", rosex, exactly(2), repeat(2), zero, fromJamilYang, []string{"Leon function"}},
	{"matyas", matyas, exactly(2), repeat(1), zero, fromJamilYang, []string{"Matyas function"}},
	{"quartic", quartic, atLeast(1), repeat(5), zero, fromJamilYang, []string{"Quartic function"}},
	{"sixhump", sixhump, exactly(2), repeat(-10), always(-1.03162845349), fromJamilYang, []string{"Six Hump"}},
	{"sumsquares", sumsquares, atLeast(1), repeat(1), zero, fromJamilYang, []string{"Sum Squares"}},
	{"threehump", threehump, exactly(2), repeat(-10), zero, fromJamilYang, []string{"Three Hump"}},
	{"treccani", treccani, exactly(2), repeat(5), zero, fromJamilYang, nil},
	{"zettl", zettl, exactly(2), repeat(5), always(-0.00379123722047), fromJamilYang, nil},
}

func booth(g, x []float64) float64 {
	r, s := x[0]+2*x[1]-7, 2*x[0]+x[1]-5
	g[0], g[1] = 2*r+4*s, 4*r+2*s
	return r*r + s*s
}

func matyas(g, x []float64) float64 {
	a, b := x[0], x[1]
	g[0], g[1] = 0.52*a-0.48*b, 0.52*b-0.48*a
	return 0.26*(a*a+b*b) - 0.48*a*b
}

// quartic is De Jong's fourth function without its noise.
func quartic(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		return i * sq(a*a), 4 * i * a * a * a
	})
}

func sixhump(g, x []float64) float64 {
	a, b := x[0], x[1]
	aa, bb := a*a, b*b
	g[0], g[1] = (8-8.4*aa+2*aa*aa)*a+b, a+(16*bb-8)*b
	return (4-2.1*aa+aa*aa/3)*aa + a*b + 4*(bb-1)*bb
}

func sumsquares(g, x []float64) float64 {
	return separable(g, x, func(i, a float64) (f, da float64) {
		return i * a * a, 2 * i * a
	})
}

func threehump(g, x []float64) float64 {
	a, b := x[0], x[1]
	aa := a * a
	g[0], g[1] = (4-4.2*aa+aa*aa)*a+b, a+2*b
	return (2-1.05*aa+aa*aa/6)*aa + a*b + b*b
}

// treccani is a⁴ + 4a³ + 4a² + b², factored so that nothing cancels near a = −2.
func treccani(g, x []float64) float64 {
	a, b := x[0], x[1]
	r := a * (a + 2)
	g[0], g[1] = 4*r*(a+1), 2*b
	return r*r + b*b
}

func zettl(g, x []float64) float64 {
	a, b := x[0], x[1]
	r := a*a + b*b - 2*a
	g[0], g[1] = 4*r*(a-1)+0.25, 4*r*b
	return r*r + a/4
}

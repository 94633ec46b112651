package few_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/few"
)

// operands are all that a kernel can read or write. Their values have few digits, so every sum is exact, fused or not.
type operands struct {
	xNew, x, d, z, u, g, gPrev, lower, upper few.Vector
	h                                        few.Matrix
}

const alpha, beta, share, last, tau = 0.5, 0.75, 0.25, 1.5, 2.0

func draw(r *rand.Rand, n int) (o operands) {
	value := func() float64 { return float64(r.IntN(33)-16) / 4 }
	for i := range n {
		o.xNew[i], o.d[i], o.z[i], o.u[i], o.g[i], o.gPrev[i] = value(), value(), value(), value(), value(), value()
		room := [...]float64{0, 0.25, 1, math.Inf(1)}
		o.x[i] = value()
		o.lower[i], o.upper[i] = o.x[i]-room[r.IntN(len(room))], o.x[i]+room[r.IntN(len(room))]
		for j := range i + 1 {
			v := value()
			o.h[few.UpTo*i+j], o.h[few.UpTo*j+i] = v, v
		}
	}
	return o
}

func (o *operands) project(i int, v float64) float64 { return min(max(v, o.lower[i]), o.upper[i]) }

func results(v ...float64) []float64 { return v }

// The plain loops.

func (o *operands) measure(n int) (gg, gy, yy, dg, gMax float64) {
	for i, g := range o.g[:n] {
		y := g - o.gPrev[i]
		gg, gy, yy, dg, gMax = gg+g*g, gy+g*y, yy+y*y, dg+o.d[i]*g, max(gMax, math.Abs(g))
	}
	return gg, gy, yy, dg, gMax
}

func (o *operands) step(n int, alpha float64) {
	for i := range n {
		o.xNew[i] = o.x[i] + alpha*o.d[i]
	}
}

func (o *operands) stepBox(n int) (clipped float64) {
	o.step(n, alpha)
	for i, v := range o.xNew[:n] {
		o.xNew[i] = o.project(i, v)
		clipped += math.Abs(v - o.xNew[i])
	}
	return clipped
}

func (o *operands) advance(n int, ofD, ofG float64) (dd, dg float64) {
	for i := range n {
		o.d[i] = ofD*o.d[i] + ofG*o.g[i]
	}
	o.step(n, alpha)
	return dot(o.d[:n], o.d[:n]), dot(o.d[:n], o.g[:n])
}

func (o *operands) blend(n int) (gg, gy, gMax float64) {
	for i := range n {
		o.g[i] = (1-share)*o.gPrev[i] + share*o.g[i]
	}
	gg, gy, _, _, gMax = o.measure(n)
	return gg, gy, gMax
}

func leverage(g, x []float64) (most float64) {
	for i := range g {
		most = max(most, math.Abs(g[i]*x[i]))
	}
	return most
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

// quadraticForm sets product ← Hv, and returns vᵀHv.
func (o *operands) quadraticForm(product, v []float64) float64 {
	for i := range v {
		product[i] = dot(v, o.h[few.UpTo*i:])
	}
	return dot(v, product)
}

var kernels = []struct {
	name   string
	kernel func(w few.Width, o *operands) []float64
	loop   func(n int, o *operands) []float64
}{
	{"Measure",
		func(w few.Width, o *operands) []float64 { return results(w.Measure(&o.g, &o.gPrev, &o.d)) },
		func(n int, o *operands) []float64 { return results(o.measure(n)) }},
	{"Advance",
		func(w few.Width, o *operands) []float64 {
			return results(w.Advance(&o.xNew, &o.d, &o.x, &o.g, beta, alpha))
		},
		func(n int, o *operands) []float64 { return results(o.advance(n, beta, -1)) }},
	{"Restart",
		func(w few.Width, o *operands) []float64 {
			o.d[0] = math.NaN()
			return results(w.Restart(&o.xNew, &o.d, &o.x, &o.g, -beta, alpha))
		},
		func(n int, o *operands) []float64 { return results(o.advance(n, 0, -beta)) }},
	{"Step",
		func(w few.Width, o *operands) []float64 { w.Step(&o.xNew, &o.x, &o.d, alpha); return nil },
		func(n int, o *operands) []float64 { o.step(n, alpha); return nil }},
	{"Blend",
		func(w few.Width, o *operands) []float64 {
			return results(w.Blend(&o.xNew, &o.g, &o.gPrev, &o.x, &o.d, share, alpha, last))
		},
		func(n int, o *operands) []float64 {
			o.step(n, last)
			atLast := leverage(o.g[:n], o.xNew[:n])
			o.step(n, alpha)
			return append(results(atLast), results(o.blend(n))...)
		}},
	{"Leverage",
		func(w few.Width, o *operands) []float64 { return results(w.Leverage(&o.g, &o.x)) },
		func(n int, o *operands) []float64 { return results(leverage(o.g[:n], o.x[:n])) }},
	{"MeasureBox",
		func(w few.Width, o *operands) []float64 {
			return results(w.MeasureBox(&o.g, &o.gPrev, &o.d, &o.x, &o.lower, &o.upper))
		},
		func(n int, o *operands) []float64 {
			var largest float64
			for i, x := range o.x[:n] {
				if x == o.lower[i] && o.g[i] > 0 || x == o.upper[i] && o.g[i] < 0 {
					o.g[i] = 0
				}
				largest = max(largest, math.Abs(x-o.project(i, x-o.g[i])))
			}
			gg, gy, yy, dg, _ := o.measure(n)
			return results(gg, gy, yy, dg, largest)
		}},
	{"AdvanceBox",
		func(w few.Width, o *operands) []float64 {
			dd, dg, clipped := w.AdvanceBox(&o.xNew, &o.d, &o.x, &o.z, &o.g, &o.lower, &o.upper, beta, alpha, 1/alpha)
			return results(dd, dg, math.Ceil(min(clipped, 1))) // only its sign is promised
		},
		func(n int, o *operands) []float64 {
			var landed float64
			for i, x := range o.x[:n] {
				free := x + alpha*(beta*o.d[i]-o.z[i])
				if o.g[i] == 0 && (x == o.lower[i] || x == o.upper[i]) {
					free = x
				}
				o.xNew[i] = o.project(i, free)
				o.d[i] = (o.xNew[i] - x) / alpha
				if o.xNew[i] != free && o.xNew[i] != x {
					landed = 1
				}
			}
			return results(dot(o.d[:n], o.d[:n]), dot(o.d[:n], o.g[:n]), landed)
		}},
	{"StepBox",
		func(w few.Width, o *operands) []float64 {
			return results(w.StepBox(&o.xNew, &o.x, &o.d, &o.lower, &o.upper, alpha))
		},
		func(n int, o *operands) []float64 { return results(o.stepBox(n)) }},
	{"BlendBox",
		func(w few.Width, o *operands) []float64 {
			return results(w.BlendBox(&o.xNew, &o.g, &o.gPrev, &o.x, &o.d, &o.lower, &o.upper, share, alpha))
		},
		func(n int, o *operands) []float64 { return append(results(o.stepBox(n)), results(o.blend(n))...) }},
	{"MulChange",
		func(w few.Width, o *operands) []float64 { return results(w.MulChange(&o.u, &o.h, &o.g, &o.gPrev)) },
		func(n int, o *operands) []float64 {
			y := make([]float64, n)
			for i := range y {
				y[i] = o.g[i] - o.gPrev[i]
			}
			return results(o.quadraticForm(o.u[:n], y))
		}},
	{"RankTwo",
		func(w few.Width, o *operands) []float64 {
			return results(w.RankTwo(&o.h, &o.z, &o.d, &o.u, &o.g, tau, alpha, beta))
		},
		func(n int, o *operands) []float64 {
			v := func(i int) float64 { return alpha*o.d[i] - beta*o.u[i] }
			for i := range n {
				for j := range n {
					o.h[few.UpTo*i+j] = tau*o.h[few.UpTo*i+j] + o.d[i]*v(j) + v(i)*o.d[j]
				}
			}
			return results(o.quadraticForm(o.z[:n], o.g[:n]))
		}},
}

// The whole of the operands is compared, so the padding must stay zero and the inputs as they were.
func TestKernelsMatchPlainLoops(t *testing.T) {
	for _, k := range kernels {
		t.Run(k.name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 2))
			for trial := range 100 * few.UpTo {
				n := 1 + trial%few.UpTo
				before := draw(r, n)
				got, want := before, before
				if g, w := k.kernel(few.For(n), &got), k.loop(n, &want); !slices.Equal(g, w) || got != want {
					t.Fatalf("n = %d, from %+v:\ngot  %v, %+v\nwant %v, %+v", n, before, g, got, w, want)
				}
			}
		})
	}
}

func TestMaximaKeepNaN(t *testing.T) {
	for n := 1; n <= few.UpTo; n++ {
		for i := range n {
			var g, ones few.Vector
			for j := range n {
				g[j], ones[j] = math.Inf(1), 1
			}
			g[i] = math.NaN()
			_, _, _, _, gMax := few.For(n).Measure(&g, &ones, &ones)
			if leverage := few.For(n).Leverage(&g, &ones); !math.IsNaN(gMax) || !math.IsNaN(leverage) {
				t.Errorf("g = %v: ‖g‖∞ = %v and leverage %v, want NaN", g[:n], gMax, leverage)
			}
		}
	}
}

func TestProductsAreNotFused(t *testing.T) {
	const nearOne = 1 + 0x1p-30 // its square rounds to 1 + 2⁻²⁹
	xNew, x, d := few.Vector{}, few.Vector{-1, -1, -1, -1}, few.Vector{nearOne, nearOne, nearOne, nearOne}
	few.Wide.Step(&xNew, &x, &d, nearOne)
	if want := (few.Vector{0x1p-29, 0x1p-29, 0x1p-29, 0x1p-29}); xNew != want {
		t.Errorf("got %x, want %x", xNew, want)
	}
}

func TestWidths(t *testing.T) {
	for i, want := range []few.Width{few.Narrow, few.Narrow, few.Wide, few.Wide, few.None} {
		if got := few.For(i + 1); got != want {
			t.Errorf("For(%d) = %d, want %d", i+1, got, want)
		}
	}
}

func TestOfSharesThePadding(t *testing.T) {
	var padded few.Vector
	if few.Of(padded[:1]) != &padded {
		t.Error("Of has made a copy")
	}
}

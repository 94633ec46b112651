package vec_test

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

var samples = flag.Int("samples", 1000, "how many arguments of each kind TestElementwiseAccuracy draws")

// An elementary function has a kernel, a twin on package math, and a reference for finite values.
type elementary struct {
	name    string
	bound   float64 // in ulps
	call    func(b vec.Backend, dst, x []float64)
	plain   func(x float64) float64
	precise func(x float64) *big.Float
}

var elementaries = []elementary{
	{"Exp", 1, vec.Backend.Exp, math.Exp, preciseExp},
	{"Expm1", 2, vec.Backend.Expm1, math.Expm1, preciseExpm1},
	{"Log", 1, vec.Backend.Log, plainLog, func(x float64) *big.Float { return preciseLog(precise(x)) }},
	{"Log1p", 2, vec.Backend.Log1p, math.Log1p, func(x float64) *big.Float { return preciseLog1p(precise(x)) }},
	{"Sqrt", 0.5, vec.Backend.Sqrt, math.Sqrt, func(x float64) *big.Float { return precise(0).Sqrt(precise(x)) }},
	{"Sin", 2, vec.Backend.Sin, math.Sin, func(x float64) *big.Float { return preciseSin(x, 0) }},
	{"Cos", 2, vec.Backend.Cos, math.Cos, func(x float64) *big.Float { return preciseSin(x, 1) }},
	{"Tanh", 2, vec.Backend.Tanh, math.Tanh, preciseTanh},
	{"Sigmoid", 2, vec.Backend.Sigmoid, func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }, preciseSigmoid},
	{"Softplus", 2, vec.Backend.Softplus, func(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }, preciseSoftplus},
}

// plainLog keeps subnormals from math.Log, which gets them wrong on amd64.
func plainLog(x float64) float64 {
	if math.Abs(x) < 0x1p-1022 {
		return math.Log(x*0x1p52) - 52*math.Ln2
	}
	return math.Log(x)
}

// elementwiseTable is part of table.
var elementwiseTable = func() (rows []kernel) {
	for _, f := range elementaries {
		rows = append(rows, kernel{f.name, "dst x",
			func(t *vec.Team, v vectors, _, _ float64) (_ results) { f.call(t.Backend, v[0], v[1]); return },
			func(e *element, v []number, _, _ number) { e.store(0, f.of(v[1])) }})
		near, ok := map[string]func(*vec.Team, []float64, []float64) float64{"Sin": (*vec.Team).SinNear, "Cos": (*vec.Team).CosNear}[f.name]
		if !ok {
			continue
		}
		rows = append(rows, kernel{f.name + "Near", "dst x",
			func(t *vec.Team, v vectors, _, _ float64) results { return pack(near(t, v[0], v[1])) },
			func(e *element, v []number, _, _ number) {
				e.store(0, choose(math.Abs(v[1].plain) < 0x1p30, f.of(v[1]), v[1]))
				e.max(abs(v[1]), dropNaN)
			}})
	}
	return rows
}()

// of takes a number that has no error of its own.
func (f elementary) of(x number) number {
	y := f.plain(x.plain)
	if x.exact == nil || math.IsNaN(y) {
		return plainly(y)
	}
	return number{y, f.precise(x.plain), f.bound * 2 * unitRoundoff * math.Abs(y)}
}

// edges are where a formula changes its case or a result its kind, each with both signs and its neighbours.
func edges() (x []float64) {
	for _, edge := range []float64{
		0, 0x1p-1022, 0x1p-537, 0x1p-54, 0x1p-53, 0x1p-27, 0.25, 0.5, 0.625, 0.75, 1, 1.5, 2, 20, 40, 710, 746,
		math.Sqrt2 / 2, math.Sqrt2, math.Ln2 / 2, math.Ln2, 53 * math.Ln2, 54 * math.Ln2,
		1022 * math.Ln2, 1023.5 * math.Ln2, 1024 * math.Ln2, 1074 * math.Ln2, 1075 * math.Ln2,
		math.Pi / 4, math.Pi / 2, math.Pi, 0x1p30, 0x1p53, 1e22, 0x1.8p1022, 0x1.8p1023, math.MaxFloat64,
		6381956970095103 * 0x1p797, // the closest of all to a multiple of π/2
	} {
		for _, near := range []float64{math.Nextafter(edge, 0), edge, math.Nextafter(edge, math.MaxFloat64)} {
			x = append(x, near, -near)
		}
	}
	return x
}

// arguments returns count of each kind, the same on every architecture.
func arguments(count int) (x []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, u := range vectest.Random(3, count) {
		small := math.Ldexp(u, -random.IntN(60))
		multiple, _ := times(precise(math.Round(math.Ldexp(u, random.IntN(50)))), halfPi).Float64()
		x = append(x,
			math.Float64frombits(random.Uint64()&^(1<<52)),              // any finite size
			math.Float64frombits(random.Uint64()>>(12+random.IntN(52))), // subnormal
			0.7*u, 2.1*u, 41*u, 750*u, math.Ldexp(u, random.IntN(64)),
			small, small+1, small-1, multiple)
	}
	return x
}

// hardest are the arguments with the largest errors in a search of 2·10⁷ for each function.
var hardest = []float64{
	3.8130996607524, 0.36031528231326415, -0.35003955295025196, 1.4025454770634556, -0.25025519226516424, -0.2509789182040306,
	1.553772323894036e+31, -1.411979413416751e+234, -30.350577283298566, 0.6283021939188278,
	-0.3473816528769753, -0.3473500120672497, 0.3731363651681177, 0.37224195780989083,
}

// With -v this prints the largest errors.
func TestElementwiseAccuracy(t *testing.T) {
	all := slices.Concat(edges(), hardest, arguments(quick(20, *samples)))
	for _, f := range elementaries {
		x := slices.DeleteFunc(slices.Clone(all), func(x float64) bool { y := f.plain(x); return math.IsNaN(y) || math.IsInf(y, -1) })
		exact, got := make([]*big.Float, len(x)), make([]float64, len(x))
		for i := range x {
			exact[i] = f.precise(x[i])
		}
		t.Run(f.name, func(t *testing.T) {
			vectest.Each(t, vectest.All, func(t *testing.T, b vec.Backend) {
				f.call(b, got, x)
				worst, at := 0.0, 0
				for i := range x {
					if distance := ulps(got[i], exact[i]); distance > worst {
						worst, at = distance, i
					}
				}
				t.Logf("%.2f ulps at %v, which gives %v for %.20g", worst, x[at], got[at], exact[at])
				if worst > f.bound {
					t.Errorf("the bound is %v", f.bound)
				}
			})
		})
	}
}

func TestElementwiseSameBitsOverTheRange(t *testing.T) {
	x := slices.Concat(vectest.Specials, edges(), arguments(quick(300, 30_000)))
	want, got := make([]float64, len(x)), make([]float64, len(x))
	vectest.Each(t, vectest.SIMD, func(t *testing.T, b vec.Backend) {
		for _, f := range elementaries {
			f.call(vec.Go, want, x)
			copy(got, x)
			f.call(b, got, got)
			if i := vectest.Differ(got, want); i >= 0 {
				t.Errorf("%s(%v) = %v, but %v in Go", f.name, x[i], got[i], want[i])
			}
		}
	})
}

// wholeRange is for the golden checksum.
func wholeRange(b vec.Backend) (all []outcome) {
	x := slices.Concat(vectest.Specials, edges(), arguments(100))
	for _, k := range elementwiseTable {
		all = append(all, k.outcome(b, vectors{x, x}))
	}
	return all
}

func TestElementwiseSpecialValues(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	x := []float64{0, math.Copysign(0, -1), inf, -inf, nan, -nan, math.Float64frombits(0x7ff<<52 | 1), math.Float64frombits(math.MaxUint64)}
	ofLogarithms := []float64{1, -1, math.Nextafter(-1, -2), -2, -math.MaxFloat64, -math.SmallestNonzeroFloat64}
	vectest.Each(t, vectest.All, func(t *testing.T, b vec.Backend) {
		for _, f := range elementaries {
			x := x
			switch f.name {
			case "Log", "Sqrt":
				x = slices.Concat(x, ofLogarithms)
			case "Log1p":
				x = slices.Concat(x, ofLogarithms[1:])
			}
			for _, x := range x {
				got := slices.Repeat([]float64{x}, widest-1)
				f.call(b, got, got)
				if i := vectest.Differ(got, slices.Repeat([]float64{f.plain(x)}, len(got))); i >= 0 {
					t.Errorf("%s(%v) = %v at %d, want %v", f.name, x, got[i], i, f.plain(x))
				}
			}
		}
	})
}

// A caller may take the root of 1 − sin², or the logarithm of 1 − sigmoid.
func TestElementwiseStayWithinOne(t *testing.T) {
	x := append(edges(), arguments(quick(100, 10_000))...)
	got := make([]float64, len(x))
	vectest.Each(t, vectest.All, func(t *testing.T, b vec.Backend) {
		for _, f := range elementaries {
			lowest, bounded := map[string]float64{"Sin": -1, "Cos": -1, "Tanh": -1, "Sigmoid": 0}[f.name]
			if !bounded {
				continue
			}
			f.call(b, got, x)
			if i := slices.IndexFunc(got, func(y float64) bool { return !(lowest <= y && y <= 1) }); i >= 0 {
				t.Errorf("%s(%v) = %v", f.name, x[i], got[i])
			}
		}
	})
}

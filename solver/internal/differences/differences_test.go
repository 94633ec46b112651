package differences_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/differences"
)

type curve = func(float64) float64

func wave(v float64) float64      { return 2 + math.Sin(v) + v*v }
func waveSlope(v float64) float64 { return math.Cos(v) + 2*v }

// slope differentiates f at v, and fails if a probe leaves the box or x is not restored.
func slope(t *testing.T, f curve, v float64, b box.Box) (estimate float64, calls int) {
	t.Helper()
	x, grad := []float64{v}, []float64{-77}
	differences.Gradient(grad, x, f(v), func(x []float64) float64 {
		if calls++; !b.Contains(x) || math.IsInf(x[0], 0) {
			t.Errorf("probed %v in %v", x, b)
		}
		return f(x[0])
	}, b)
	if math.Float64bits(x[0]) != math.Float64bits(v) {
		t.Errorf("x went from %v to %v", v, x[0])
	}
	return grad[0], calls
}

func between(lower, upper float64) box.Box {
	return box.Box{Lower: []float64{lower}, Upper: []float64{upper}}
}

func TestStepsSuitTheUnits(t *testing.T) {
	for name, c := range map[string][2]curve{
		"wave":    {wave, waveSlope},
		"bounded": {func(v float64) float64 { return 3 + math.Tanh(v) }, func(v float64) float64 { return 1 - math.Tanh(v)*math.Tanh(v) }},
		"exp":     {math.Exp, math.Exp},
		"exp − 1": {func(v float64) float64 { return math.Exp(v) - 1 }, math.Exp},
	} {
		for _, unit := range []float64{1e-15, 1e-9, 1e-3, 1, 1e3, 1e9, 1e14} {
			for _, size := range []float64{1e-170, 1, 1e170} {
				if name == "exp − 1" {
					size = math.Exp2(math.Round(math.Log2(size))) // any other factor hides the cancellation
				}
				for _, v := range []float64{0, 1e-290, 1e-20, -1e-12, 1e-8, 1e-4, -0.1, 0.7, 2} {
					f := func(x float64) float64 { return size * c[0](x/unit) }
					for _, b := range []box.Box{{}, {Lower: []float64{v * unit}}, {Upper: []float64{v * unit}}} {
						got, _ := slope(t, f, v*unit, b)
						if miss := got*unit/size/c[1](v) - 1; !(math.Abs(miss) < 1e-6) {
							t.Errorf("%g·%s at %g in units of %g, box %v: off by %.2g", size, name, v, unit, b, miss)
						}
					}
				}
			}
		}
	}
}

func TestIdleVariableIsNotProbedFar(t *testing.T) {
	for _, x := range []float64{0, 0.1, -30} {
		got, _ := slope(t, func(v float64) float64 {
			if math.Abs(v-x) > max(math.Abs(x), 1) {
				t.Errorf("from %v, probed %v", x, v)
			}
			return 5
		}, x, box.Box{})
		if got != 0 {
			t.Errorf("the slope at %v is %v", x, got)
		}
	}
}

func TestAwkwardObjectives(t *testing.T) {
	for name, c := range map[string]struct {
		f                  curve
		x, want, tolerance float64
	}{
		"far from the origin": {func(v float64) float64 { return wave(v - 1e7) }, 1e7 + 0.5, waveSlope(0.5), 1e-6},
		"offset":              {func(v float64) float64 { return 1e9 + wave(v) }, 0.5, waveSlope(0.5), 1e-3},
		"single precision":    {func(v float64) float64 { return float64(float32(wave(v))) }, 0.5, waveSlope(0.5), 1e-3},
		"near an edge at 0":   {math.Log, 1e-100, 1e100, 1e92},
		"near an edge at 1":   {func(v float64) float64 { return -math.Log(1 - v) }, 1 - 0x1p-30, 0x1p30, 1e4},
		"on a lower edge":     {func(v float64) float64 { return wave(v) + 0*math.Sqrt(v) }, 0, 1, 1e-8},
		"on an upper edge":    {func(v float64) float64 { return wave(v) + math.Floor(1/math.Floor(4-v))*0 }, 3, waveSlope(3), 1e-8},
		"a narrow domain":     {func(v float64) float64 { return v + 0*math.Sqrt(1e-16-(v-1)*(v-1)) }, 1, 1, 1e-6},
		"at a minimum of 0":   {func(v float64) float64 { return (v - 1) * (v - 1) * math.Exp(v) }, 1, 0, 1e-12},
		"on a plateau":        {func(v float64) float64 { return 1 + max(v-1, 0)*v }, 0.5, 0, 0},
		"unused":              {func(float64) float64 { return 5 }, 0.5, 0, 0},
		"the largest number":  {func(v float64) float64 { return v / 4 }, math.MaxFloat64, 0.25, 1e-8},
	} {
		if got, calls := slope(t, c.f, c.x, box.Box{}); !(math.Abs(got-c.want) <= c.tolerance) || calls > 20 {
			t.Errorf("%s: got %v in %d calls, want %v", name, got, calls, c.want)
		}
	}
}

func TestAnOrdinaryVariableTakesTwoCalls(t *testing.T) {
	for _, v := range []float64{-3, -0.45018361129, 0.1, 1, 1e6} { // the second is the minimum
		for _, b := range []box.Box{{}, between(v, v+100)} {
			if got, calls := slope(t, wave, v, b); calls != 2 || math.Abs(got-waveSlope(v)) > 1e-6*(1+math.Abs(v)) {
				t.Errorf("at %v in %v: %v in %d calls", v, b, got, calls)
			}
		}
	}
}

func TestNoSideInTheDomain(t *testing.T) {
	if got, _ := slope(t, func(v float64) float64 { return math.Sqrt(-(v - 1) * (v - 1)) }, 1, box.Box{}); !math.IsNaN(got) {
		t.Errorf("got %v at an isolated point", got)
	}
	if _, calls := slope(t, math.Log, -1, box.Box{}); calls != 0 {
		t.Errorf("%d probes around a point outside the domain", calls)
	}
}

func TestBoxesOfAnyWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	room := func() float64 { return float64(random.IntN(3)) * math.Pow(10, -18*random.Float64()) }
	for range 5000 {
		v := float64(random.IntN(4)) * random.NormFloat64()
		lower, upper := v-room(), v+room()
		got, calls := slope(t, wave, v, between(lower, upper))
		if lower == upper {
			if got != 0 || calls != 0 {
				t.Fatalf("a fixed variable: %v in %d calls", got, calls)
			}
		} else if !(math.Abs(got-waveSlope(v)) < 1e-6*wave(v)+1e-14*wave(v)/(upper-lower)) {
			t.Fatalf("at %v in [%v, %v]: got %v, want %v", v, lower, upper, got, waveSlope(v))
		}
	}
}

func TestPanicLeavesX(t *testing.T) {
	x := []float64{1, 2}
	defer func() {
		if recover() == nil || !slices.Equal(x, []float64{1, 2}) {
			t.Errorf("x is %v", x)
		}
	}()
	differences.Gradient(make([]float64, 2), x, 0, func([]float64) float64 { panic("in f") }, box.Box{})
}

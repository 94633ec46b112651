package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
)

// In these families the evidence for a minimum is hard to come by, or misleading.

func draws(count int) (all []draw) {
	for seed := range uint64(count) {
		all = append(all, draw{rand.New(rand.NewPCG(seed, 22))})
	}
	return all
}

// In SI units the gradient of a fit to Planck's law swings between 10²³ and 10⁵¹, so the solver keeps changing its units of f.
func TestMeasuredScaleOutlivesTheUnitsOfF(t *testing.T) {
	radiance := func(row, x []float64, i float64) float64 {
		wavelength := 3e-7 + 4e-8*i
		u := 1.4388e-2 / (wavelength * x[1])
		row[0] = math.Pow(wavelength, -5) / math.Expm1(u)
		row[1] = x[0] * row[0] * u / x[1] / -math.Expm1(-u)
		return x[0] * row[0]
	}
	for _, d := range draws(40) {
		want := []float64{1.19e-16 * d.factor(1), 5000 * d.factor(0.1)}
		f := fit(40, func(row, x []float64, i float64) float64 {
			observed := radiance(row, want, i) * (1 + 1e-3*math.Sin(i*i))
			return radiance(row, x, i) - observed
		})
		solveRounded(t, solver.Settings{}, f, 0, want[1]*d.factor(0.1)).endsWith(t, nil).relativelyNear(t, 0.01, want)
	}
}

// (xy − a)² is level along both of the bounds that meet at the start.
func TestSaddleInACornerIsLeft(t *testing.T) {
	for _, d := range draws(40) {
		a, c := d.factor(0.5), change{unitF: d.factor(9), units: []float64{d.factor(9), d.factor(9)}}
		f := fit(1, func(row, x []float64, _ float64) float64 {
			row[0], row[1] = x[1], x[0]
			return x[0]*x[1] - a
		})
		if o := solveRounded(t, solver.Settings{Lower: []float64{0, 0}}, c.of(f), 0, 0).endsWith(t, nil); o.F > 1e-6*c.unitF {
			t.Fatalf("%+v: %+v", c, o.Result)
		}
	}
}

func TestWarmLoopInTinyUnits(t *testing.T) {
	const n = 5
	for _, d := range draws(40) {
		c := change{unitF: 1e-8 * d.factor(3), units: sequence(n, func(float64) float64 { return d.factor(3) })}
		centre := sequence(n, func(float64) float64 { return d.offset(2) })
		chain := func(grad, x []float64) (f float64) {
			for i := range x {
				f, grad[i] = f+math.Cosh(x[i]-centre[i]), math.Sinh(x[i]-centre[i])
				if i > 0 {
					link := x[i] - centre[i] - (x[i-1] - centre[i-1])
					f, grad[i], grad[i-1] = f+10*link*link, grad[i]+20*link, grad[i-1]-20*link
				}
			}
			return f
		}
		s, err := solver.New(n, solver.Settings{WarmStart: true})
		if err != nil {
			t.Fatal(err)
		}
		x := make([]float64, n)
		for tick := range 20 {
			for i := range centre {
				centre[i] += d.offset(0.1)
			}
			if r, err := s.Minimize(t.Context(), c.of(chain), x); err != nil || r.F/c.unitF > n*(1+1e-6) {
				t.Fatalf("tick %d: f = %v, want %v: %v", tick, r.F/c.unitF, n, err)
			}
		}
	}
}

// The likelihood of a mean near 10⁹ falls by 10¹⁹ from a start at 0, and the last hundred of that are what matters.
func TestHugeFallHidesNoGain(t *testing.T) {
	right, all := 0, draws(40)
	for _, d := range all {
		mean, sigma := 1e9*d.factor(1), d.factor(1)
		likelihood := func(grad, x []float64) (f float64) { // of the mean and log σ
			clear(grad)
			for i := range 50 {
				r := (x[0] - mean - sigma*float64(2*(i%2)-1)) * math.Exp(-x[1])
				f, grad[0], grad[1] = f+x[1]+r*r/2, grad[0]+r*math.Exp(-x[1]), grad[1]+1-r*r
			}
			return f
		}
		if o := solveRounded(t, solver.Settings{}, likelihood, 0, 0); o.err == nil {
			o.near(t, 1e-2*max(sigma, 1), mean, math.Log(sigma))
			right++
		}
	}
	if right < len(all)-2 {
		t.Errorf("%d of %d succeed", right, len(all))
	}
}

// The floor of k(x − cy)² − sy falls for ever, and its curvature is lost in the rounding of k.
func TestStraightValleyIsNoMinimum(t *testing.T) {
	successes := 0
	for _, d := range draws(60) {
		k, c, s := 1e3*d.factor(2), d.factor(1), 1e-3*d.factor(2)
		valley := func(grad, x []float64) float64 {
			across := x[0] - c*x[1]
			grad[0], grad[1] = 2*k*across, -2*k*across*c-s
			return k*across*across - s*x[1]
		}
		if _, err := solver.Minimize(t.Context(), valley, []float64{d.offset(3), d.offset(3)}, solver.Settings{}); err == nil {
			successes++
		}
	}
	if successes > 2 { // far out, a step's rounding can cost more than the slope gains
		t.Errorf("%d runs succeed", successes)
	}
}

// A cluster can move and turn freely. Along those directions a differenced gradient is nothing but its error.
func TestDifferencesAlongASymmetry(t *testing.T) {
	failures := 0
	for _, d := range draws(40) {
		start := []float64{0, 0, 0, 1.1, 0, 0, 0.5, 1, 0, 0.5, 0.3, 0.9}
		for i := range start {
			start[i] += d.offset(0.1)
		}
		f := solver.Differences(valueOf(lennardJones, len(start)), nil, nil)
		if solveRounded(t, solver.Settings{}, f, start...).reaches(t, -6, 1e-9).err != nil {
			failures++
		}
	}
	if failures > 2 {
		t.Errorf("%d runs fail at the minimum", failures)
	}
}

// An optical line of 300 Hz at 470 THz is only 4,800 floats wide.
func TestLineNarrowBesideItsCentre(t *testing.T) {
	for _, d := range draws(40) {
		centre, width := 4.7e14*d.factor(0.2), 300*d.factor(0.5)
		f := fit(41, func(row, x []float64, i float64) float64 {
			at := (i - 20) / 5
			z := (centre + width*at - x[1]) / x[2]
			row[0] = 1 / (1 + z*z)
			row[1] = 2 * x[0] * row[0] * row[0] * z / x[2]
			row[2] = row[1] * z
			return x[0]*row[0] - 1/(1+at*at)
		})
		o := solveNoisy(t, solver.Settings{}, f, 1e-5, 0.8, centre+d.offset(0.5)*width, width*d.factor(0.2))
		o.endsWith(t, nil).within(t, 150).near(t, 1e-2*width, 1, centre, width)
	}
}

// f changes too little here to count as a gain. The check for noise that follows must not cost the run its conjugacy.
func TestSlowHybridKeepsItsDirections(t *testing.T) {
	for _, name := range []string{"dixmaani", "dixmaanj", "dixmaank", "dixmaanl"} {
		f, start := catalogued(t, name, 300)
		solve(t, solver.Settings{Memory: -1, GradTol: 1e-6}, f, start...).endsWith(t, nil).within(t, 600)
	}
}

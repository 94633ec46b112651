package solver_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/solver"
)

// The witness checks in every test that no call leaves the box, and that GradNorm is the projected gradient's.

// randomBox returns bounds near x. Some are infinite, some equal, some one digit apart, and some at x.
func randomBox(random *rand.Rand, x []float64, unit float64) (lower, upper []float64) {
	for _, v := range x {
		lo := v + unit*(2*random.NormFloat64()-1)
		hi := lo + unit*3*random.ExpFloat64()
		switch random.IntN(10) {
		case 0:
			lo = math.Inf(-1)
		case 1:
			hi = math.Inf(1)
		case 2:
			lo, hi = math.Inf(-1), math.Inf(1)
		case 3:
			hi = lo
		case 4:
			hi = math.Nextafter(lo, math.Inf(1))
		case 5:
			lo, hi = v, v+unit
		}
		lower, upper = append(lower, lo), append(upper, hi)
	}
	return lower, upper
}

// planted returns a strictly convex f whose minimum in the box is the one returned. At half of
// its active bounds the gradient is 0, which makes them degenerate.
func planted(random *rand.Rand, lower, upper []float64) (f solver.Func, minimum []float64) {
	n := len(lower)
	minimum = project(sequence(n, func(float64) float64 { return 3 * random.NormFloat64() }), lower, upper)
	push, rows := make([]float64, n), make([][]float64, 3)
	for i, v := range minimum {
		if strength := float64(random.IntN(2)) * random.ExpFloat64(); v == lower[i] {
			push[i] = strength
		} else if v == upper[i] {
			push[i] = -strength
		}
	}
	for k := range rows {
		rows[k] = sequence(n, func(float64) float64 { return random.NormFloat64() })
	}
	return func(grad, x []float64) (f float64) {
		r := floats.SubTo(make([]float64, n), x, minimum)
		for i, v := range r {
			f, grad[i] = f+push[i]*v+v*v/2+v*v*v*v/40, push[i]+v+v*v*v/10
		}
		for _, row := range rows {
			z := floats.Dot(row, r)
			f += z * z / 2
			floats.AddScaled(grad, z, row)
		}
		return f
	}, minimum
}

func TestRandomBoxes(t *testing.T) {
	forVariants(t, func(t *testing.T, base solver.Settings) {
		random := rand.New(rand.NewPCG(1, 2))
		for trial := range 60 {
			s, n := base, 1+random.IntN([]int{4, 20, 90}[trial%3])
			start := sequence(n, func(float64) float64 { return random.NormFloat64() })
			s.Lower, s.Upper = randomBox(random, start, 1)
			f, minimum := planted(random, s.Lower, s.Upper)
			switch s.MaxIterations = 0; trial % 5 {
			case 1:
				s.Memory = 3
			case 2:
				s.Scaling = solver.ScalingOn
			case 3:
				s.Preconditioner, _ = solver.Diagonal(sequence(n, func(float64) float64 { return 0.5 + random.Float64() }))
			case 4:
				s.Preconditioner = func(z, g []float64) { // it couples held variables with free ones
					floats.AddConst(floats.Sum(g)/float64(n), floats.ScaleTo(z, 1, g))
				}
			}
			solveNoisy(t, s, f, 1e-13, start...).endsWith(t, nil).near(t, 1e-4, minimum...)
		}
	})
}

// Where f is ill-conditioned, it rises steeply as soon as one variable stops on its bound.
func TestMinimumAlongALineAtABend(t *testing.T) {
	f := fit(41, func(row, x []float64, i float64) float64 { return polynomial(row, x, i/10) - math.Sin(i/5) })
	random := rand.New(rand.NewPCG(9, 10))
	for range 40 {
		lower := sequence(10, func(float64) float64 { return []float64{0, math.Inf(-1), math.Inf(-1)}[random.IntN(3)] })
		solveNoisy(t, solver.Settings{Lower: lower, GradTol: 1e-5}, f, 1e-13, filled(10, 0)...).endsWith(t, nil)
	}
}

func TestBoundsHideNoBadPreconditioner(t *testing.T) {
	s := solver.Settings{Lower: filled(3, -5), Upper: filled(3, 5), Preconditioner: func(z, g []float64) {
		copy(z, g)
		z[1] = math.NaN()
	}}
	solve(t, s, bowl(0, 1, 2), 0, 0, 0).endsWith(t, solver.ErrInvalid).says(t, "Preconditioner")
}

func TestOneSidedBounds(t *testing.T) {
	solve(t, solver.Settings{Lower: []float64{2, -5}}, bowl(0, 1, 1), 0, 0).endsWith(t, nil).near(t, 1e-6, 2, 1)
	solve(t, solver.Settings{Upper: []float64{0.1, 5}}, bowl(0, 1, 1), 0, 9).endsWith(t, nil).near(t, 1e-6, 0.1, 1)
	solve(t, solver.Settings{Lower: []float64{3, 4}, Upper: []float64{3, 4}}, bowl(0, 1, 1), 0, 9).endsWith(t, nil).near(t, 0, 3, 4).within(t, 1)
}

func TestLinearObjectiveEndsInACorner(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.Lower, s.Upper = filled(40, -1e3/3), filled(40, 0.7)
		slope := func(i int) float64 { return math.Pow(-1.3, float64(i-20)) }
		f := separable(func(i int, x float64) (float64, float64) { return slope(i) * x, slope(i) })
		solve(t, s, f, filled(40, 0)...).endsWith(t, nil).near(t, 0, -1e3/3, 0.7).within(t, 100)

		s.Lower = nil
		solve(t, s, f, filled(40, 0)...).endsWith(t, solver.ErrUnbounded).promptly(t)
	})
}

func TestInfiniteSlopeAtABound(t *testing.T) {
	entropy := separable(func(i int, x float64) (float64, float64) {
		if x == 0 {
			return 0, math.Inf(-1)
		}
		return x * (math.Log(x) + float64(i)), math.Log(x) + float64(i+1)
	})
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.Lower = filled(4, 0)
		solve(t, s, entropy, 1, 1, 1, 1).endsWith(t, nil).near(t, 1e-5, sequence(4, func(i float64) float64 { return math.Exp(-i) })...)
	})
}

// mostlyActive is a separable quadratic whose minimum in [0, 1]ⁿ has four variables in five on a bound.
func mostlyActive(n int) (f solver.Func, s solver.Settings, minimum []float64) {
	centre := sequence(n, func(i float64) float64 { return 0.5 + 1.6*math.Sin(i*i) })
	s = solver.Settings{Lower: filled(n, 0), Upper: filled(n, 1)}
	return separable(func(i int, x float64) (float64, float64) {
		weight := float64(1 + i%100)
		return weight * (x - centre[i]) * (x - centre[i]) / 2, weight * (x - centre[i])
	}), s, project(centre, s.Lower, s.Upper)
}

func TestManyBoundsAtOnce(t *testing.T) {
	f, box, minimum := mostlyActive(20000)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.Lower, s.Upper = box.Lower, box.Upper
		x := filled(len(minimum), 0.5)
		r, err := solver.Minimize(t.Context(), f, x, s)
		outcome{Result: r, err: err}.endsWith(t, nil).within(t, 500)
		for i, want := range minimum {
			if active := want == 0 || want == 1; active && x[i] != want || math.Abs(x[i]-want) > 1e-6 {
				t.Fatalf("x[%d] = %v, want %v", i, x[i], want)
			}
		}
	})
}

func TestBoundsGiveTheSameBitsHoweverDriven(t *testing.T) {
	f, s, minimum := mostlyActive(70000)
	want := filled(len(minimum), 0.5)
	wanted, err := solver.Minimize(t.Context(), f, want, s)
	if err != nil {
		t.Fatal(err)
	}
	s.Workers = 3
	x, stepped := filled(len(want), 0.5), newSolver(t, len(want), s)
	if err := stepped.Start(t.Context(), f, x); err != nil {
		t.Fatal(err)
	}
	for stepped.Step() {
		if !slices.Equal(x, project(x, s.Lower, s.Upper)) {
			t.Fatal("a step left x outside the box")
		}
	}
	if r, err := stepped.Result(); err != nil || r != wanted || !slices.Equal(x, want) {
		t.Errorf("stepping with workers gave %+v and %v, want %+v", r, err, wanted)
	}
}

func TestBoundsMayChangeBetweenRuns(t *testing.T) {
	upper, x, f, tick := filled(80, 0), filled(80, 0), bowl(0, 1, 1), 0.0
	s := newSolver(t, len(x), solver.Settings{Upper: upper, WarmStart: true})
	allocations := testing.AllocsPerRun(50, func() {
		tick++
		for i := range upper {
			upper[i] = 1 + math.Sin(float64(i)+tick/5)
		}
		_, err := s.Minimize(context.Background(), f, x)
		for i := range x {
			if err != nil || math.Abs(x[i]-min(1, upper[i])) > 1e-6 {
				t.Fatalf("tick %v: x[%d] = %v under %v: %v", tick, i, x[i], upper[i], err)
			}
		}
	})
	if allocations != 0 {
		t.Errorf("a run allocates %v times", allocations)
	}
	upper[7] = math.NaN()
	_, err := s.Minimize(t.Context(), f, x)
	outcome{err: err}.endsWith(t, solver.ErrInvalid).says(t, "[7]")
}

func TestInvalidBounds(t *testing.T) {
	inf := math.Inf(1)
	for words, s := range map[string]solver.Settings{
		"Lower has length 2": {Lower: []float64{0, 0}},
		"Upper has length 0": {Upper: []float64{}},
		"Lower[1]":           {Lower: []float64{0, math.NaN(), 0}},
		"Upper[2]":           {Lower: []float64{0, 0, 1}, Upper: []float64{1, 1, 0.5}},
		"Lower[0]":           {Lower: []float64{inf, 0, 0}},
		"Upper[1]":           {Upper: []float64{0, -inf, 0}},
	} {
		x := filled(3, 7)
		_, err := solver.Minimize(t.Context(), bowl(0, 1, 1), x, s)
		outcome{x: x, err: err}.endsWith(t, solver.ErrInvalid).says(t, words).near(t, 0, 7)
	}
}

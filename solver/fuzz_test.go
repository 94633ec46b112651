package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
)

// FuzzMinimize drives the solver with hostile objectives and checks its promises.
// The bits of faults and options switch parts of the objective and the settings on.
func FuzzMinimize(f *testing.F) {
	seeds := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		faults := uint16(seeds.Uint32() & seeds.Uint32() & seeds.Uint32())
		f.Add(seeds.Uint64(), faults, uint16(seeds.Uint32()&seeds.Uint32()), uint8(seeds.Uint32()),
			math.Pow(10, 60*seeds.NormFloat64()), math.Pow(10, 3*seeds.NormFloat64()), seeds.NormFloat64())
	}
	all := variants(f)
	f.Fuzz(func(t *testing.T, seed uint64, faults, options uint16, variant uint8, unitF, unitX, offset float64) {
		random := rand.New(rand.NewPCG(seed, 0))
		start := make([]float64, 1+random.IntN(10))
		for i := range start {
			start[i] = 3 * random.NormFloat64() * unitX
		}
		s := all[int(variant)%len(all)].Settings
		vary(&s, options, random, math.Abs(unitF/unitX), len(start))
		fence(&s, options>>14, random, start, unitX)
		objective, noise := hostile(faults, random, unitF, unitX, offset)
		o := solveRough(t, s, objective, noise, start)
		o.endsWith(t, nil, solver.ErrIterationLimit, solver.ErrEvaluationLimit, solver.ErrNoProgress,
			solver.ErrUnbounded, solver.ErrNonFiniteStart, solver.ErrSuspectGradient)
		if o.Iterations > s.MaxIterations || o.Evaluations > 300*(o.Iterations+1) {
			t.Fatalf("%+v under a limit of %d iterations", o.Result, s.MaxIterations)
		}
	})
}

func vary(s *solver.Settings, options uint16, random *rand.Rand, unitG float64, n int) {
	s.MaxIterations = 200
	for bit, change := range []func(){
		func() { s.GradTol = 1e-300 },
		func() {
			if allFinite(unitG) {
				s.GradTol = 1e-7 * unitG
			}
		},
		func() { s.RelGradTol = 1e-5 },
		func() { s.FuncTol = 1e-9 },
		func() { s.StepTol = 1e-7 },
		func() { s.MaxStep = math.Exp(5 * random.NormFloat64()) },
		func() { s.MaxEvaluations = 1 + random.IntN(40) },
		func() { s.Memory = 1 + random.IntN(5) },
		func() { s.Norm = solver.Norm2 },
		func() { s.NoModelSteps = !s.NoModelSteps },
		func() { s.Restart = -1 },
		func() { s.Preconditioner, _ = solver.Diagonal(filled(n, math.Exp(10*random.NormFloat64()))) },
		func() { s.ScaledGradTol = math.Pow(10, -12*random.Float64()) },
		func() { s.Scaling = solver.ScalingOn },
	} {
		if options>>bit&1 == 1 {
			change()
		}
	}
}

// fence sets lower bounds, upper bounds or both, as two bits say. Some are infinite, some equal, and some at the start.
func fence(s *solver.Settings, sides uint16, random *rand.Rand, start []float64, unitX float64) {
	if sides == 0 || !allFinite(start...) || !allFinite(100*unitX) {
		return
	}
	lower, upper := randomBox(random, start, math.Abs(unitX))
	if sides&1 != 0 {
		s.Lower = lower
	}
	if sides&2 != 0 {
		s.Upper = upper
	}
}

// solveRough is solve for an objective that can give any evidence of noise up to a millionth of f.
func solveRough(t *testing.T, s solver.Settings, f solver.Func, noise func(x []float64) float64, start []float64) outcome {
	w, x := newWitness(t, f, start), slices.Clone(start)
	r, err := solver.Minimize(t.Context(), w.eval, x, s)
	w.noise = noise(x) + 1e-5*math.Abs(r.F)
	w.verify(s, x, r, err)
	return outcome{r, x, err, w.answers}
}

// hostile returns a chained function of u = x/unitX with the chosen faults, and a bound on its noise at a point.
func hostile(faults uint16, random *rand.Rand, unitF, unitX, offset float64) (solver.Func, func(x []float64) float64) {
	has := func(bit int) bool { return faults>>bit&1 == 1 }
	edge, width := 2*random.NormFloat64(), math.Exp(2*random.NormFloat64())
	noise := math.Pow(10, -16*random.Float64())
	outside := []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64}[random.IntN(5)]
	bound := func(x []float64) float64 {
		most := 1e-11
		if has(10) {
			most += 100 * noise
		}
		for _, v := range x {
			// On a jump, f changes with the last digits of x, as noise does. An inflated
			// gradient makes a jump that the run has met look like the rounding of large terms.
			if u := v / unitX; has(4) && (has(13) || math.Abs(u-math.Round(u)) <= 1e-11*math.Abs(u)) {
				most += 8
			}
		}
		return most * math.Abs(unitF)
	}
	return func(grad, x []float64) float64 {
		f, previous := offset, 0.0
		for i := range x {
			u := x[i] / unitX
			value, slope := u*u, 2*u
			for bit, term := range [][2]float64{
				{u * u * u * u, 4 * u * u * u},
				{-2 * u * u, -4 * u},
				{math.Exp(u), math.Exp(u)},
				{5 * math.Abs(u-edge), math.Copysign(5, u-edge)},
				{math.Floor(u), 0},
				{math.Sin(30 * u), 30 * math.Cos(30*u)},
				{-u*u + u, -2*u + 1},
			} {
				if has(bit) {
					value, slope = value+term[0], slope+term[1]
				}
			}
			link := u - previous
			f, previous = f+value+link*link/10, u
			grad[i] = (slope + link/5) * unitF / unitX
			if i > 0 {
				grad[i-1] -= link / 5 * unitF / unitX
			}
		}
		f *= unitF

		i, u := random.IntN(len(x)), x[0]/unitX
		inRegion := edge < u && u < edge+width
		if has(7) && inRegion || has(8) && random.IntN(10) == 0 {
			f = outside
		}
		if has(9) && inRegion {
			grad[i] = outside
		}
		if has(10) {
			f += noise * unitF * random.NormFloat64()
		}
		if has(11) {
			grad[i] += noise * unitF / unitX * random.NormFloat64()
		}
		if has(12) {
			grad[0] = -grad[0]
		}
		if has(13) {
			grad[i] *= 1 / noise
		}
		if has(14) && inRegion {
			clear(grad)
		}
		return f
	}, bound
}

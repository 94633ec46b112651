package solver_test

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

func TestSteppingIsMinimize(t *testing.T) {
	f, start := catalogued(t, "woods", 8)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		want := solve(t, s, f, start...)
		stepper, x, w := newSolver(t, 8, s), slices.Clone(start), newWitness(t, f, start)
		if err := stepper.Start(context.Background(), w.eval, x); err != nil {
			t.Fatal(err)
		}
		for steps := 1; stepper.Step(); steps++ {
			r, err := stepper.Result()
			if w.verify(s, x, r, err); !errors.Is(err, solver.ErrUnfinished) || r.Iterations != steps {
				t.Fatalf("after %d steps: %+v, %v", steps, r, err)
			}
		}
		if stepper.Step() {
			t.Error("a run that had ended went on")
		}
		if r, err := stepper.Result(); !sameResult(r, want.Result) || !errors.Is(err, want.err) || !slices.Equal(x, want.x) {
			t.Errorf("stepping gave %+v, %v at %v; Minimize gave %+v", r, err, x, want)
		}
	})
}

func TestReuseLeavesNoTrace(t *testing.T) {
	f, start := catalogued(t, "rosex", 4)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		want, reused := solve(t, s, f, start...), newSolver(t, 4, s)
		for _, other := range []solver.Func{f, bowl(0, -1, 0), bowl(0, 1e200, 0), bowl(math.NaN(), 1, 0), func(_, _ []float64) float64 { return 0 }} {
			_, _ = reused.Minimize(context.Background(), other, filled(4, 2))
			x := slices.Clone(start)
			if r, _ := reused.Minimize(context.Background(), f, x); !sameResult(r, want.Result) || !slices.Equal(x, want.x) {
				t.Errorf("got %+v, want %+v", r, want.Result)
			}
		}
	})
}

func TestWarmStartSavesEvaluations(t *testing.T) {
	for _, memory := range []int{0, -1} {
		var evaluations [2]int
		for i, warm := range []bool{false, true} {
			s, x := newSolver(t, 10, solver.Settings{Memory: memory, WarmStart: warm}), filled(10, 0)
			for tick := range 30 {
				centre := 5 + 1e-4*float64(tick)
				r, err := s.Minimize(context.Background(), separable(func(i int, x float64) (float64, float64) {
					return float64(i+1) * math.Cosh(x-centre), float64(i+1) * math.Sinh(x-centre)
				}), x)
				if err != nil {
					t.Fatal(err)
				}
				evaluations[i] += r.Evaluations
			}
		}
		if evaluations[1] >= evaluations[0] {
			t.Errorf("memory %d: %d evaluations warm, %d cold", memory, evaluations[1], evaluations[0])
		}
	}
}

func TestNoAllocations(t *testing.T) {
	if race.Enabled {
		t.Skip("the race detector allocates")
	}
	rosex, start := catalogued(t, "rosex", 10)
	diagonal, _ := solver.Diagonal(filled(10, 2))
	cancelled, cancel := context.WithCancelCause(context.Background())
	cancel(errors.ErrUnsupported)
	timed, release := context.WithTimeout(context.Background(), time.Hour)
	defer release()
	kink := separable(func(_ int, x float64) (float64, float64) { return math.Abs(x), math.Copysign(1, x) })
	wrong := separable(func(_ int, x float64) (float64, float64) { return x * x, -2 * x })

	for name, c := range map[string]struct {
		solver.Settings
		ctx  context.Context
		f    solver.Func
		want error
	}{
		"default":          {},
		"no memory":        {Settings: solver.Settings{Memory: -1}},
		"preconditioner":   {Settings: solver.Settings{Memory: 3, Preconditioner: diagonal}},
		"combine":          {Settings: solver.Settings{Combine: func(_, _ []float64) {}}},
		"rescaled":         {Settings: solver.Settings{GradTol: 1e190, Norm: solver.Norm2}, f: bowl(0, 1e200, 0)},
		"deadline ahead":   {ctx: timed},
		"deadline passed":  {ctx: lateTimer{context.Background(), time.Now()}, want: context.DeadlineExceeded},
		"cancelled":        {ctx: cancelled, want: errors.ErrUnsupported},
		"iteration limit":  {Settings: solver.Settings{MaxIterations: 3}, want: solver.ErrIterationLimit},
		"evaluation limit": {Settings: solver.Settings{MaxEvaluations: 3}, want: solver.ErrEvaluationLimit},
		"callback":         {Settings: solver.Settings{Callback: func(p solver.Progress) bool { return p.Iterations < 3 }}, want: solver.ErrStopped},
		"no progress":      {f: kink, want: solver.ErrNoProgress},
		"unbounded":        {f: bowl(0, -1, 0), want: solver.ErrUnbounded},
		"suspect gradient": {f: wrong, want: solver.ErrSuspectGradient},
	} {
		if c.ctx == nil {
			c.ctx = context.Background()
		}
		if c.f == nil {
			c.f = rosex
		}
		s, x := newSolver(t, 10, c.Settings), make([]float64, 10)
		var atOnce, stepped error
		allocations := testing.AllocsPerRun(3, func() {
			copy(x, start)
			_, atOnce = s.Minimize(c.ctx, c.f, x)
			copy(x, start)
			for going := s.Start(c.ctx, c.f, x) == nil; going; {
				going = s.Step()
			}
			_, stepped = s.Result()
		})
		if allocations != 0 || !errors.Is(atOnce, c.want) || !errors.Is(stepped, c.want) {
			t.Errorf("%s: %v allocations, ending in %v and %v", name, allocations, atOnce, stepped)
		}
	}
}

func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestFootprint(t *testing.T) {
	newSolver(t, 200_000, solver.Settings{}) // the first large Solver also looks for the limits of memory
	rule, _ := beta.ByName("hSH")
	for _, c := range []struct {
		solver.Settings
		n, vectors int
	}{
		{solver.Settings{}, 200_000, 15},
		{solver.Settings{Memory: -1}, 200_000, 5},
		{solver.Settings{Rule: rule}, 200_000, 5},
		{solver.Settings{Rule: rule, Scaling: solver.ScalingOn}, 200_000, 7},
		{solver.Settings{Memory: 3, Scaling: solver.ScalingOff}, 200_000, 8},
		{solver.Settings{Memory: -1, Lower: make([]float64, 200_000)}, 200_000, 7},
		{solver.Settings{}, 5_000_000, 10},
		{solver.Settings{}, 10_000_000, 5},
	} {
		if c.n > 1e6 && testing.Short() {
			continue
		}
		got, want := allocated(func() { newSolver(t, c.n, c.Settings) }), uint64(8*c.n*c.vectors)
		if got < want || got > want+100_000 {
			t.Errorf("n = %d, Memory %d, Scaling %d: %d bytes, want %d vectors", c.n, c.Memory, c.Scaling, got, c.vectors)
		}
	}
}

// A short run stays the plain hybrid, and Minimize then allocates no history.
func TestShortRunsLearnNothing(t *testing.T) {
	const n = 10_000
	f, start := catalogued(t, "rosex", n)
	plain := solve(t, solver.Settings{Memory: -1}, f, start...).endsWith(t, nil)
	var err error
	bytes := allocated(func() { _, err = solver.Minimize(context.Background(), f, start, solver.Settings{}) })
	if err != nil || !slices.Equal(start, plain.x) || bytes > 6*8*n {
		t.Errorf("%v with %d bytes, at x₀ = %v where the plain hybrid has %v", err, bytes, start[0], plain.x[0])
	}
}

func TestSameBitsOnEveryBackend(t *testing.T) {
	for backend := vec.AVX2; backend <= vec.AVX512; backend++ {
		t.Run(backend.String(), func(t *testing.T) {
			if why := backend.Missing(); why != "" {
				t.Skip(why)
			}
			for _, n := range []int{2, 13, 250, vec.Block + 37} {
				f, start := catalogued(t, "genrose", n)
				diagonal, _ := solver.Diagonal(filled(n, 3))
				for _, s := range []solver.Settings{{}, {Memory: -1}, {Memory: 3, Preconditioner: diagonal}, {Preconditioner: diagonal}} {
					s.MaxIterations = 60
					sameRuns(t, f, start, run{s, vec.Go}, run{s, backend})
				}
			}
		})
	}
}

func TestSameBitsForAnyWorkers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	f, start := catalogued(t, "genrose", 3*vec.MinShare+77)
	for _, s := range []solver.Settings{{MaxIterations: 4}, {MaxIterations: 4, Memory: 2}} {
		for _, workers := range []int{2, 64} {
			several := s
			several.Workers = workers
			sameRuns(t, f, start, run{s, vec.Active}, run{several, vec.Active})
		}
	}
}

type run struct {
	solver.Settings
	backend vec.Backend
}

func sameRuns(t *testing.T, f solver.Func, start []float64, runs ...run) {
	t.Helper()
	var first outcome
	for i, r := range runs {
		s, err := solver.NewOn(len(start), r.Settings, r.backend)
		if err != nil {
			t.Fatal(err)
		}
		o := outcome{x: slices.Clone(start)}
		o.Result, o.err = s.Minimize(context.Background(), f, o.x)
		if i == 0 {
			first = o
		} else if !sameResult(o.Result, first.Result) || !slices.Equal(o.x, first.x) || o.Iterations == 0 {
			t.Errorf("n = %d: %+v differs from %+v", len(start), o.Result, first.Result)
		}
	}
}

func TestSolversRunConcurrently(t *testing.T) {
	f, start := catalogued(t, "rosex", 100)
	want := solve(t, solver.Settings{}, f, start...)
	var running sync.WaitGroup
	for range 8 {
		running.Add(1)
		go func() {
			defer running.Done()
			if r, err := solver.Minimize(context.Background(), f, slices.Clone(start), solver.Settings{}); err != nil || !sameResult(r, want.Result) {
				t.Errorf("got %+v, %v; want %+v", r, err, want.Result)
			}
		}()
	}
	running.Wait()
}

func TestMillionVariables(t *testing.T) {
	if testing.Short() {
		t.Skip("too long for -short")
	}
	f, start := catalogued(t, "rosex", 1_000_000)
	for _, v := range variants(t) {
		if v.Sigma != 0 || v.ExactSearch || v.Memory < 0 {
			continue
		}
		x := slices.Clone(start)
		if r, err := solver.Minimize(context.Background(), f, x, v.Settings); err != nil || math.Abs(x[777]-1) > 1e-4 {
			t.Errorf("%s: %+v, %v", v.name, r, err)
		}
	}
}

//go:build mpi

package mpi_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/mpi/internal/host"
)

// onRank skips a test outside mpirun, and reports whether this is the last rank, which plays the faulty one.
func onRank(t *testing.T) (last bool) {
	if world == nil {
		t.Skip("TestOnRanks runs this under mpirun")
	}
	return world.Rank() == world.Size()-1
}

func stiffness(i int) float64 { return float64(1 + i%29) }

// wells is Σ kᵢ·(rᵢ²/2 + rᵢ⁴/4) with rᵢ = xᵢ − cos i, for the variables from first on.
func wells(first int) solver.Func {
	return func(grad, x []float64) (f float64) {
		for j, v := range x {
			k, r := stiffness(first+j), v-math.Cos(float64(first+j))
			f += k * r * r * (0.5 + r*r/4)
			grad[j] = k * r * (1 + r*r)
		}
		return f
	}
}

func jacobi(first int) solver.Preconditioner {
	return func(z, g []float64) {
		for j := range g {
			z[j] = g[j] / stiffness(first+j)
		}
	}
}

// checkSameBits fails unless every rank has the same values.
func checkSameBits(t *testing.T, what string, values ...float64) {
	t.Helper()
	var halves []float64
	for _, v := range values {
		high, low := float64(math.Float64bits(v)>>32), float64(math.Float64bits(v)&math.MaxUint32)
		halves = append(halves, high, -high, low, -low)
	}
	maxima := slices.Clone(halves)
	if world.Combine(nil, maxima); !slices.Equal(maxima, halves) {
		t.Errorf("%s: another rank differs from %v", what, values)
	}
}

func checkSameResult(t *testing.T, what string, r solver.Result) {
	t.Helper()
	checkSameBits(t, what, r.F, r.GradNorm, r.ScaledGradNorm, float64(r.Iterations), float64(r.Evaluations), float64(r.Criterion))
}

func TestRankCombine(t *testing.T) {
	last := onRank(t)
	rank, size := float64(world.Rank()), float64(world.Size())
	odd := 1.0
	if last {
		odd = math.NaN()
	}
	sums, maxima := []float64{1, rank, 0.1 / (rank + 3), odd}, []float64{rank, -1 - rank, math.Copysign(0, rank-0.5), odd}
	before := host.Allreduces()
	world.Combine(sums, maxima)
	if calls := host.Allreduces() - before; calls != 1 {
		t.Errorf("%d collectives", calls)
	}
	if sums[0] != size || sums[1] != size*(size-1)/2 || !math.IsNaN(sums[3]) || maxima[0] != size-1 || maxima[1] != -1 || !math.IsNaN(maxima[3]) {
		t.Errorf("sums %v, maxima %v", sums, maxima)
	}
	checkSameBits(t, "Combine", append(sums, maxima...)...)
	world.Combine(nil, nil)
	if allocs := testing.AllocsPerRun(10, func() { world.Combine(sums, maxima) }); allocs != 0 {
		t.Errorf("%v allocations for each call", allocs)
	}
}

func TestRankCombineOfAnyLength(t *testing.T) {
	onRank(t)
	rank, size := float64(world.Rank()), float64(world.Size())
	for _, lengths := range [][2]int{{64, 0}, {60, 5}, {0, 65}, {700, 3}, {2, 1}, {20_000, 20_000}} {
		sums, maxima := make([]float64, lengths[0]), make([]float64, lengths[1])
		for i := range sums {
			sums[i] = float64(i) + rank
		}
		for i := range maxima {
			maxima[i] = rank - float64(i)
		}
		world.Combine(sums, maxima)
		for i, got := range slices.Concat(sums, maxima) {
			want := size*float64(i) + size*(size-1)/2
			if i >= len(sums) {
				want = size - 1 - float64(i-len(sums))
			}
			if got != want {
				t.Fatalf("lengths %v: value %d is %v, want %v", lengths, i, got, want)
			}
		}
		if allocs := testing.AllocsPerRun(2, func() { world.Combine(sums, maxima) }); allocs != 0 {
			t.Errorf("lengths %v: %v allocations for each call", lengths, allocs)
		}
	}
}

// layouts returns this rank's first variable and its end, for several ways to share out n.
func layouts(n int) (shares [][2]int) {
	size := world.Size()
	for _, edge := range []func(rank int) int{
		func(rank int) int { return n * rank / size },
		func(rank int) int { return n * rank * rank / (size * size) },
		func(rank int) int { return n * (rank / size) }, // all but the last are empty
	} {
		shares = append(shares, [2]int{edge(world.Rank()), edge(world.Rank() + 1)})
	}
	return shares
}

func TestRankReachesTheSerialMinimum(t *testing.T) {
	onRank(t)
	const n = 150
	serial := make([]float64, n)
	if _, err := solver.Minimize(t.Context(), wells(0), serial, solver.Settings{GradTol: 1e-9}); err != nil {
		t.Fatal(err)
	}
	for layout, share := range layouts(n) {
		first, end := share[0], share[1]
		for variant, set := range []solver.Settings{{}, {Memory: 3}, {Preconditioner: jacobi(first)}, {Memory: 2, Preconditioner: jacobi(first)}} {
			what, x := fmt.Sprintf("layout %d, settings %d", layout, variant), make([]float64, end-first)
			result, err := world.Minimize(t.Context(), wells(first), x, set)
			if err != nil || !slices.EqualFunc(x, serial[first:end], func(a, b float64) bool { return math.Abs(a-b) < 2e-6 }) {
				t.Errorf("%s: %+v, %v at %v", what, result, err, x)
			}
			checkSameResult(t, what, result)
		}
	}
}

func TestRankFaultEndsAllAlike(t *testing.T) {
	last := onRank(t)
	type arguments struct {
		ctx context.Context
		f   solver.Func
		x   []float64
		set solver.Settings
	}
	fromCall := func(a *arguments, call int, change func(f float64) float64) {
		healthy := a.f
		a.f = func(grad, x []float64) float64 {
			if call--; call > 0 {
				return healthy(grad, x)
			}
			return change(healthy(grad, x))
		}
	}
	nan := func(float64) float64 { return math.NaN() }
	for _, c := range []struct {
		name  string
		want  error
		spoil func(*arguments)
	}{
		{"NaN in x", solver.ErrNonFiniteStart, func(a *arguments) { a.x[1] = math.NaN() }},
		{"NaN at the start", solver.ErrNonFiniteStart, func(a *arguments) { fromCall(a, 1, nan) }},
		{"NaN for ever after", solver.ErrNoProgress, func(a *arguments) { fromCall(a, 5, nan) }},
		{"swapped arguments", solver.ErrNonFiniteStart, func(a *arguments) {
			a.f = func(x, grad []float64) float64 { return wells(0)(grad, x) }
		}},
		{"a wall", solver.ErrNoProgress, func(a *arguments) {
			a.f = func(grad, x []float64) float64 {
				if x[0] > 0.5 {
					return math.Inf(1)
				}
				return wells(0)(grad, x)
			}
		}},
		{"a clipped x", solver.ErrSuspectGradient, func(a *arguments) {
			a.f = func(grad, x []float64) float64 { return wells(0)(grad, append([]float64{min(x[0], 0.5)}, x[1:]...)) }
		}},
		{"cancellation", context.Canceled, func(a *arguments) {
			ctx, cancel := context.WithCancel(a.ctx)
			a.ctx = ctx
			fromCall(a, 5, func(f float64) float64 { cancel(); return f })
		}},
		{"deadline", context.DeadlineExceeded, func(a *arguments) {
			ctx, cancel := context.WithTimeout(a.ctx, 50*time.Millisecond)
			t.Cleanup(cancel)
			a.ctx = ctx
			fromCall(a, 5, func(f float64) float64 { <-ctx.Done(); return f })
		}},
		{"callback", solver.ErrStopped, func(a *arguments) { a.set.Callback = func(p solver.Progress) bool { return p.Iterations < 3 } }},
		{"no objective", solver.ErrInvalid, func(a *arguments) { a.f = nil }},
		{"no context", solver.ErrInvalid, func(a *arguments) { a.ctx = nil }},
		{"bounds of the wrong length", solver.ErrInvalid, func(a *arguments) { a.set.Lower = []float64{0} }},
		{"a NaN bound", solver.ErrInvalid, func(a *arguments) { a.set.Upper = slices.Repeat([]float64{math.NaN()}, len(a.x)) }},
		{"invalid setting", solver.ErrInvalid, func(a *arguments) { a.set.Workers = -1 }},
	} {
		a := arguments{ctx: t.Context(), f: wells(20 * world.Rank()), x: make([]float64, 20)}
		if last {
			c.spoil(&a)
		}
		result, err := world.Minimize(a.ctx, a.f, a.x, a.set)
		if !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, err, c.want)
		}
		checkSameResult(t, c.name, result)
	}
}

// Reflection makes this test notice a new field of Settings.
func TestRankSettingsMustAgree(t *testing.T) {
	last := onRank(t)
	for _, field := range reflect.VisibleFields(reflect.TypeFor[solver.Settings]()) {
		var set solver.Settings
		switch v := reflect.ValueOf(&set).Elem().FieldByIndex(field.Index); {
		case !last:
		case v.CanInt():
			v.SetInt(1)
		case v.CanFloat():
			v.SetFloat(0.25)
		case v.Kind() == reflect.Bool:
			v.SetBool(true)
		case v.Kind() == reflect.Slice:
			v.Set(reflect.ValueOf(make([]float64, 4)))
		default:
			v.Set(reflect.MakeFunc(field.Type, nil))
		}
		_, err := world.New(4, set)
		free := world.Size() == 1 || slices.Contains([]string{"Workers", "Callback", "Combine", "Lower", "Upper"}, field.Name)
		if named := errors.Is(err, solver.ErrInvalid) && strings.Contains(err.Error(), field.Name); free && err != nil || !free && !named {
			t.Errorf("%s differs: %v", field.Name, err)
		}
	}
}

package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/solver"
)

// A rank is a goroutine that holds one slice of x.
type rank struct {
	first int // the index of x[0] in the whole vector
	ctx   context.Context
	f     solver.Func
	x     []float64
	set   solver.Settings

	calls, combines int // of f and of Combine
	result          solver.Result
	err             error
}

// rankGroup cuts combineWells at the given edges.
func rankGroup(scale float64, set solver.Settings, edges ...int) []*rank {
	var group []*rank
	for i, first := range edges[:len(edges)-1] {
		x := make([]float64, edges[i+1]-first)
		group = append(group, &rank{first: first, ctx: context.Background(), f: combineWells(scale, first), x: x, set: set})
	}
	return group
}

func combineStiffness(i int) float64 { return float64(1 + i%29) }

// combineWells is scale·Σ kᵢ·(rᵢ²/2 + rᵢ⁴/4) with rᵢ = xᵢ − cos i, for the variables from first on.
func combineWells(scale float64, first int) solver.Func {
	return func(grad, x []float64) (f float64) {
		for j, v := range x {
			k, r := scale*combineStiffness(first+j), v-math.Cos(float64(first+j))
			f += k * r * r * (0.5 + r*r/4)
			grad[j] = k * r * (1 + r*r)
		}
		return f
	}
}

// precondition gives the rank a rough diagonal, which leaves many iterations to make.
func (r *rank) precondition() {
	r.set.Preconditioner = func(z, g []float64) {
		for j := range g {
			z[j] = g[j] / math.Sqrt(combineStiffness(r.first+j))
		}
	}
}

// spoil passes the objective's results through change, from the given call on.
func (r *rank) spoil(from int, change func(grad []float64, f float64) float64) {
	healthy := r.f
	r.f = func(grad, x []float64) float64 {
		if r.calls < from {
			return healthy(grad, x)
		}
		return change(grad, healthy(grad, x))
	}
}

type rankMessage struct {
	sums, maxima []float64
	ended        bool // the rank has returned instead
}

// rankSolve runs the group, and fails unless all ranks make the same calls and get the same Result.
func rankSolve(t *testing.T, group []*rank) {
	t.Helper()
	links := make([]chan rankMessage, len(group))
	var running sync.WaitGroup
	for i, r := range group {
		link := make(chan rankMessage)
		links[i] = link
		r.set.Combine = func(sums, maxima []float64) {
			r.combines++
			link <- rankMessage{sums: sums, maxima: maxima}
			<-link
		}
		counted := r.f
		if r.f != nil {
			counted = func(grad, x []float64) float64 { r.calls++; return r.f(grad, x) }
		}
		running.Add(1)
		go func() {
			defer running.Done()
			r.result, r.err = solver.Minimize(r.ctx, counted, r.x, r.set)
			link <- rankMessage{ended: true}
		}()
	}
	for combineRound(t, links) { //nolint:revive // the condition does the work
	}
	running.Wait()
	for i, r := range group {
		if fmt.Sprint(r.result) != fmt.Sprint(group[0].result) {
			t.Errorf("rank %d has %+v, but rank 0 has %+v", i, r.result, group[0].result)
		}
	}
}

// combineRound serves one collective, and reports false once the ranks have ended.
// What would deadlock real ranks fails the test.
func combineRound(t *testing.T, links []chan rankMessage) bool {
	t.Helper()
	total := <-links[0]
	others := make([]rankMessage, len(links)-1)
	for i := range others {
		m := <-links[i+1]
		if m.ended != total.ended || len(m.sums) != len(total.sums) || len(m.maxima) != len(total.maxima) {
			t.Fatalf("ranks 0 and %d are out of step: %+v and %+v", i+1, total, m)
		}
		for j, v := range m.sums {
			total.sums[j] += v
		}
		for j, v := range m.maxima {
			if v > total.maxima[j] { // drops NaNs, as MPI_MAX may
				total.maxima[j] = v
			}
		}
		others[i] = m
	}
	if total.ended {
		return false
	}
	for _, m := range others {
		copy(m.sums, total.sums)
		copy(m.maxima, total.maxima)
	}
	for _, link := range links {
		link <- rankMessage{}
	}
	return true
}

// rankAnswer joins the slices, and fails unless the Result describes that point.
func rankAnswer(t *testing.T, group []*rank, scale float64) []float64 {
	t.Helper()
	var x []float64
	for _, r := range group {
		x = append(x, r.x...)
	}
	grad := make([]float64, len(x))
	f, norm := combineWells(scale, 0)(grad, x), 0.0
	for _, g := range grad {
		if group[0].set.Norm == solver.Norm2 {
			norm = math.Hypot(norm, g)
		} else {
			norm = max(norm, math.Abs(g))
		}
	}
	if got := group[0].result; !(math.Abs(got.F-f) <= 1e-12*f && math.Abs(got.GradNorm-norm) <= 1e-12*norm) {
		t.Errorf("F = %g and GradNorm = %g, but x has %g and %g", got.F, got.GradNorm, f, norm)
	}
	return x
}

func rankCheckMinimum(t *testing.T, group []*rank, scale float64) {
	t.Helper()
	for i, r := range group {
		if r.err != nil {
			t.Fatalf("rank %d: %v", i, r.err)
		}
	}
	for i, v := range rankAnswer(t, group, scale) {
		if want := math.Cos(float64(i)); !(math.Abs(v-want) <= 2e-6) {
			t.Fatalf("x[%d] = %v, want %v", i, v, want)
		}
	}
}

var rankLayouts = [][]int{{0, 150}, {0, 75, 150}, {0, 1, 40, 150}, {0, 0, 150, 150}}

func TestCombineReachesTheMinimum(t *testing.T) {
	for name, set := range map[string]solver.Settings{
		"default":       {},
		"memory":        {Memory: 4},
		"Norm2":         {Norm: solver.Norm2},
		"NoModelSteps":  {NoModelSteps: true},
		"ExactSearch":   {ExactSearch: true},
		"MaxStep":       {MaxStep: 0.5},
		"Scaling":       {Memory: -1, Scaling: solver.ScalingOn},
		"ScaledGradTol": {GradTol: 1e-300, ScaledGradTol: 1e-12},
	} {
		for _, edges := range rankLayouts {
			for _, preconditioned := range []bool{false, true} {
				t.Run(fmt.Sprint(name, edges, preconditioned), func(t *testing.T) {
					group := rankGroup(1, set, edges...)
					for _, r := range group {
						if preconditioned {
							r.precondition()
						}
					}
					rankSolve(t, group)
					rankCheckMinimum(t, group, 1)
				})
			}
		}
	}
}

func TestCombineCostsNoEvaluations(t *testing.T) {
	serial, err := solver.Minimize(t.Context(), combineWells(1, 0), make([]float64, 150), solver.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	for _, edges := range rankLayouts {
		group := rankGroup(1, solver.Settings{}, edges...)
		rankSolve(t, group)
		r := group[0]
		if r.calls > serial.Evaluations*11/10 || r.result.ModelSteps == 0 || r.result.Memory != serial.Memory || r.combines > 4*r.calls {
			t.Errorf("%v: %+v with %d collectives; the serial solver has %+v", edges, r.result, r.combines, serial)
		}
	}
}

func TestCombineAtExtremeScales(t *testing.T) {
	for _, scale := range []float64{1e-290, 1e-170, 1e170, 1e290} {
		for _, set := range []solver.Settings{{}, {Norm: solver.Norm2}, {Memory: 3}} {
			t.Run(fmt.Sprintf("%g/norm=%d/memory=%d", scale, set.Norm, set.Memory), func(t *testing.T) {
				set.GradTol = 1e-6 * scale
				group := rankGroup(scale, set, 0, 0, 1, 40, 150)
				rankSolve(t, group)
				rankCheckMinimum(t, group, scale)
			})
		}
	}
}

// Each evaluation makes one collective, and each direction one. The rest weigh the direction, however long the memory.
func TestCombineCallsPerIteration(t *testing.T) {
	for _, memory := range []int{-1, 1, 5} {
		for _, preconditioned := range []bool{false, true} {
			group := rankGroup(1, solver.Settings{Memory: memory, Scaling: solver.ScalingOff}, 0, 40, 150)
			want := 1
			if memory > 0 {
				want += 2
			}
			if preconditioned {
				want++
				group[0].precondition()
				group[1].precondition()
			}
			r, before := group[0], 0
			var counts []int
			r.set.Callback = func(p solver.Progress) bool {
				beyond := r.combines - p.Evaluations
				counts, before = append(counts, beyond-before), beyond
				return true
			}
			rankSolve(t, group)
			// The first iteration agrees on the arguments.
			if len(counts) < 10 || slices.ContainsFunc(counts[1:], func(c int) bool { return c != want }) {
				t.Errorf("memory %d, preconditioned %t: %v collectives beside the evaluations, want %d", memory, preconditioned, counts, want)
			}
		}
	}
}

func TestCombineEndsAllRanksAlike(t *testing.T) {
	returns := func(v float64) func([]float64, float64) float64 {
		return func([]float64, float64) float64 { return v }
	}
	nanGradient := func(grad []float64, f float64) float64 { grad[3] = math.NaN(); return f }
	for _, c := range []struct {
		name    string
		want    error
		started bool // x is then the best point so far
		spoil   func(*rank)
	}{
		{"NaN in x", solver.ErrNonFiniteStart, false, func(r *rank) { r.x[1] = math.NaN() }},
		{"NaN f at the start", solver.ErrNonFiniteStart, false, func(r *rank) { r.spoil(1, returns(math.NaN())) }},
		{"NaN gradient at the start", solver.ErrNonFiniteStart, false, func(r *rank) { r.spoil(1, nanGradient) }},
		{"NaN f for ever after", solver.ErrNoProgress, true, func(r *rank) { r.spoil(9, returns(math.NaN())) }},
		{"NaN gradient for ever after", solver.ErrNoProgress, true, func(r *rank) { r.spoil(9, nanGradient) }},
		{"one NaN", nil, true, func(r *rank) {
			r.spoil(9, func(_ []float64, f float64) float64 {
				if r.calls == 9 {
					return math.NaN()
				}
				return f
			})
		}},
		{"−Inf", solver.ErrUnbounded, true, func(r *rank) { r.spoil(9, returns(math.Inf(-1))) }},
		{"gradient not set", solver.ErrSuspectGradient, false, func(r *rank) { r.f = func(_, _ []float64) float64 { return 1 } }},
		{"cancelled before the start", context.Canceled, false, func(r *rank) {
			ctx, cancel := context.WithCancel(r.ctx)
			r.ctx = ctx
			cancel()
		}},
		{"cancelled", context.Canceled, true, func(r *rank) {
			ctx, cancel := context.WithCancel(r.ctx)
			r.ctx = ctx
			r.spoil(9, func(_ []float64, f float64) float64 { cancel(); return f })
		}},
		{"deadline", context.DeadlineExceeded, false, func(r *rank) {
			ctx, cancel := context.WithTimeout(r.ctx, 10*time.Millisecond)
			t.Cleanup(cancel)
			r.ctx = ctx
			r.spoil(9, func(_ []float64, f float64) float64 { <-ctx.Done(); return f })
		}},
		{"callback", solver.ErrStopped, true, func(r *rank) { r.set.Callback = func(p solver.Progress) bool { return p.Iterations < 4 } }},
		{"no objective", solver.ErrInvalid, false, func(r *rank) { r.f = nil }},
		{"no context", solver.ErrInvalid, false, func(r *rank) { r.ctx = nil }},
	} {
		for _, memory := range []int{0, 3} {
			for _, culprit := range []int{0, 2} {
				t.Run(fmt.Sprintf("%s/memory=%d/rank=%d", c.name, memory, culprit), func(t *testing.T) {
					group := rankGroup(1, solver.Settings{Memory: memory}, 0, 40, 40, 150)
					c.spoil(group[culprit])
					rankSolve(t, group)
					for i, r := range group {
						if !errors.Is(r.err, c.want) {
							t.Errorf("rank %d: got %v, want %v", i, r.err, c.want)
						}
					}
					if c.started {
						rankAnswer(t, group, 1)
					}
				})
			}
		}
	}
}

// A stop reaches the other ranks one collective late, when the run may have other reasons to end.
func TestCombineStopsAtEveryIteration(t *testing.T) {
	full := rankGroup(1, solver.Settings{}, 0, 40, 150)
	rankSolve(t, full)
	for stop, last := 1, full[0].result.Iterations; stop <= last; stop++ {
		group := rankGroup(1, solver.Settings{}, 0, 40, 150)
		group[1].set.Callback = func(p solver.Progress) bool { return p.Iterations < stop }
		rankSolve(t, group)
		want := solver.ErrStopped
		if stop == last {
			want = nil
		}
		if !errors.Is(group[0].err, want) || !errors.Is(group[1].err, want) || group[0].result.Iterations != stop {
			t.Errorf("stop at %d: %v and %v after %d iterations", stop, group[0].err, group[1].err, group[0].result.Iterations)
		}
	}
}

func TestCombineRefusesOnAllRanks(t *testing.T) {
	broken := rankGroup(1, solver.Settings{}, 0, 40, 40, 150)
	for _, r := range broken {
		r.precondition()
	}
	broken[2].set.Preconditioner = func(_, _ []float64) {}
	for name, group := range map[string][]*rank{"no variables": rankGroup(1, solver.Settings{}, 0, 0, 0), "a broken Preconditioner": broken} {
		rankSolve(t, group)
		for i, r := range group {
			if !errors.Is(r.err, solver.ErrInvalid) {
				t.Errorf("%s: rank %d: %v", name, i, r.err)
			}
		}
	}
}

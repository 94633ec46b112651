package vec_test

import (
	"io"
	"os"
	"runtime"
	"runtime/pprof"
	"runtime/trace"
	"strings"
	"sync"
	"testing"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// The profiler interrupts the assembly, and the tracer unwinds by frame pointers.
func TestUnderProfilerAndTracer(t *testing.T) {
	if pprof.StartCPUProfile(io.Discard) == nil { // else go test has started it
		defer pprof.StopCPUProfile()
	}
	if trace.Start(io.Discard) == nil {
		defer trace.Stop()
	}
	eachKernel(t, vectest.SIMD, func(t *testing.T, b vec.Backend, k kernel) {
		in := k.random(vec.Block + widest - 1)
		want, v := k.outcome(vec.Go, in), in.clone()
		for range quick(5, 1000) {
			for j := range v {
				copy(v[j], in[j])
			}
			got := k.run(b, v)
			trace.Log(t.Context(), "kernel", k.name)
			if got != want.results {
				t.Fatalf("results are %v, want %v", got, want.results)
			}
		}
		if diff := (outcome{want.results, v}).diff(want); diff != "" {
			t.Fatal(diff)
		}
	})
}

// peek reads an element that a kernel may be writing.
//
//go:norace
//go:noinline
func peek(x []float64, i int) float64 { return x[i] }

// A whole collection fits between a kernel's first store and its last. That
// could never happen if the kernel were one assembly call; a busy machine may
// take some attempts to show it.
func TestCollectorDoesNotWaitForAKernel(t *testing.T) {
	if testing.Short() {
		t.Skip("needs long vectors")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const n = 10_000_000
	v := vec.Alloc(4, n)
	xNew, d, x, g := v[0], v[1], v[2], v[3]
	x[0], x[n-1] = 1, 1
	vectest.Each(t, vectest.SIMD, func(t *testing.T, b vec.Backend) {
		for range 200 {
			xNew[0], xNew[n-1] = 0, 0
			done := make(chan struct{})
			go func() {
				b.Advance(xNew, d, x, g, first, second)
				close(done)
			}()
			for peek(xNew, 0) == 0 {
				runtime.Gosched()
			}
			runtime.GC()
			unfinished := peek(xNew, n-1) == 0
			<-done
			if unfinished {
				return
			}
		}
		t.Error("every collection ended after the kernel")
	})
}

// racing calls f while another goroutine reads or writes *x.
func racing(x *float64, write bool, f func()) {
	var other sync.WaitGroup
	other.Add(1)
	go func() {
		defer other.Done()
		if write {
			*x = 1
		} else {
			runtime.KeepAlive(*x)
		}
	}()
	f()
	other.Wait()
}

// raceTasks names calls that run while another goroutine reads or writes v[vector][5].
var raceTasks = map[string]struct {
	call   func(b vec.Backend, v vectors)
	vector int
	write  bool
	races  bool
}{
	"read an input":   {func(b vec.Backend, v vectors) { b.Axpy(v[0], v[1], 2) }, 1, false, false},
	"write an input":  {func(b vec.Backend, v vectors) { b.Axpy(v[0], v[1], 2) }, 1, true, true},
	"read the output": {func(b vec.Backend, v vectors) { b.Axpy(v[0], v[1], 2) }, 0, false, true},
	"write a row":     {func(b vec.Backend, v vectors) { b.MulVec(v[0], 4, v[1][:8], v[2][:2], 2) }, 0, true, true},
	"write a gap":     {func(b vec.Backend, v vectors) { b.RankOne(v[0], 4, v[1][:8], v[2][:1], 2) }, 0, true, false},
	"read a row":      {func(b vec.Backend, v vectors) { b.RankOne(v[0], 4, v[1][:8], v[2][:2], 2) }, 0, false, true},
	"read u":          {func(b vec.Backend, v vectors) { b.MulVec(v[0], 8, v[1][:8], v[2][:8], 2) }, 1, false, true},
	"read v":          {func(b vec.Backend, v vectors) { b.MulTransVec(v[0], 8, v[1][:8], v[2][:8], 2) }, 2, false, true},
}

func TestRaceDetectorSeesAssembly(t *testing.T) {
	if task, ok := raceTasks[os.Getenv(childVariable)]; ok {
		v := vec.Alloc(3, 64)
		racing(&v[task.vector][5], task.write, func() { task.call(vec.Active, v) })
		return
	}
	if !race.Enabled {
		t.Skip("needs -race")
	}
	vectest.Each(t, vectest.SIMD, func(t *testing.T, b vec.Backend) {
		for name, task := range raceTasks {
			out := child(t, "TestRaceDetectorSeesAssembly", name, "HYBRIDCG_BACKEND="+b.String())
			if strings.Contains(out, "DATA RACE") != task.races {
				t.Errorf("%s: want a race %t, got:\n%s", name, task.races, out)
			}
		}
	})
}

//go:build !race

package memlimit_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

const (
	childVariable = "HYBRIDCG_TEST_CHILD"
	room          = 500 << 20 // of address space
)

// limited runs body in a process of its own, which can map only room more bytes.
func limited(t *testing.T, body func(t *testing.T)) { limitedTo(t, room, body) }

func limitedTo(t *testing.T, room uint64, body func(t *testing.T)) {
	if os.Getenv(childVariable) == "" {
		cmd := exec.Command(os.Args[0], "-test.run=^"+strings.ReplaceAll(t.Name(), "/", "$/^")+"$")
		// With cgo, the C library would map 64 MiB for each new thread.
		cmd.Env = append(os.Environ(), childVariable+"=1", "GOMAXPROCS=2", "MALLOC_ARENA_MAX=1")
		if out, err := cmd.CombinedOutput(); cmd.ProcessState == nil {
			t.Skipf("cannot start a process: %v", err)
		} else if err != nil {
			t.Fatalf("%v\n%.600s", err, out)
		}
		return
	}
	status, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		t.Fatal(err)
	}
	pages, _ := strconv.ParseUint(strings.Fields(string(status))[0], 10, 64)
	limit := pages*uint64(os.Getpagesize()) + room
	if err := unix.Setrlimit(unix.RLIMIT_AS, &unix.Rlimit{Cur: limit, Max: limit}); err != nil {
		t.Fatal(err)
	}
	body(t)
}

func square(grad, x []float64) (f float64) {
	for i, v := range x {
		f, grad[i] = f+v*v, 2*v
	}
	return f
}

var (
	plain   = solver.Settings{Memory: -1}
	problem = optimize.Problem{
		Func: func(x []float64) float64 { return x[0] * x[0] },
		Grad: func(grad, x []float64) { square(grad, x) },
	}
)

// entries each start at the minimum, and so do little but allocate.
var entries = map[string]func(x []float64) error{
	"solver": func(x []float64) error {
		_, err := solver.Minimize(context.Background(), square, x, plain)
		return err
	},
	"gonumopt": func(x []float64) error {
		_, err := gonumopt.Minimize(problem, x, nil, &gonumopt.Method{Settings: plain})
		return err
	},
	"Method": func(x []float64) error {
		// What gonum's driver allocates before it calls the Method is the caller's to check.
		// Each of its three vectors is rounded up to arenas of 64 MiB.
		if !memlimit.Fits(3*8*float64(len(x)) + 2*64<<20) {
			return solver.ErrInvalid
		}
		_, err := optimize.Minimize(problem, x, nil, &gonumopt.Method{Settings: plain})
		return err
	},
}

func TestSolvesInTurnReuseTheHeap(t *testing.T) {
	limited(t, func(t *testing.T) {
		x := make([]float64, room*55/100/40) // five vectors take over half of the room
		var log []string
		for turn := range 6 {
			if err := entries["solver"](x); err != nil {
				t.Fatalf("solve %d: %v", turn, err)
			}
			if turn%2 == 1 { // the program goes on, and some of what it makes stays
				runtime.GC()
				log = append(log, fmt.Sprintf("%200000d", turn))
			}
		}
		runtime.KeepAlive(log)
	})
}

func TestScatteredFreeHeapIsNoRoom(t *testing.T) {
	if strconv.IntSize == 32 {
		t.Skip("a 32-bit runtime reserves heap at start-up, so the room is unknown")
	}
	limited(t, func(t *testing.T) {
		blocks := make([][]byte, 19)
		for i := range blocks {
			blocks[i] = make([]byte, room/25)
		}
		for i := range blocks {
			if i%6 != 3 {
				blocks[i] = nil
			}
		}
		if _, err := solver.New(room/2/40, plain); !errors.Is(err, solver.ErrInvalid) {
			t.Errorf("got %v", err)
		}
		runtime.KeepAlive(blocks)
	})
}

// The first size that is not refused is the one nearest to the limit.
func TestNoSizeEndsTheProcess(t *testing.T) {
	if testing.Short() {
		t.Skip("it fills the heap many times")
	}
	for name, minimize := range entries {
		t.Run(name, func(t *testing.T) {
			limited(t, func(t *testing.T) {
				x := make([]float64, room/40)
				for n := len(x); n > 1000; n -= n / 25 {
					if err := minimize(x[:n]); err == nil {
						return
					} else if !errors.Is(err, solver.ErrInvalid) {
						t.Fatal(err)
					}
				}
				t.Error("every size was refused")
			})
		})
	}
}

// eachRoom runs body under a range of limits, in MiB.
func eachRoom(t *testing.T, from, to uint64, body func(t *testing.T)) {
	if testing.Short() || strconv.IntSize == 32 {
		t.Skip("it fills the heap many times, and a 32-bit runtime reserves heap at start-up")
	}
	for room := from; room <= to; room += 100 {
		t.Run(fmt.Sprint(room), func(t *testing.T) { limitedTo(t, room<<20, body) })
	}
}

const large = 3_000_000

var clone []float64

func TestAutomaticMemoryLeavesRoomForTheObjective(t *testing.T) {
	eachRoom(t, 460, 660, func(t *testing.T) {
		cloning := func(grad, x []float64) (f float64) {
			clone = slices.Clone(x)
			for i, v := range clone {
				grad[i] = float64(1+i%997) * v
				f += grad[i] * v / 2
			}
			return f
		}
		_, err := solver.Minimize(context.Background(), cloning, slices.Repeat([]float64{1}, large), solver.Settings{MaxIterations: 25})
		if !errors.Is(err, solver.ErrIterationLimit) {
			t.Error(err)
		}
	})
}

func TestAutomaticScaleGivesWayToSetMemory(t *testing.T) {
	eachRoom(t, 500, 500, func(t *testing.T) {
		const n = 10_000_000 // six vectors fit, and eight do not
		if _, err := solver.New(n-n/20, solver.Settings{Memory: 1}); err != nil {
			t.Error(err)
		}
	})
}

func TestGonumoptRunsWithAnyMoreRoom(t *testing.T) {
	for name, minimize := range map[string]func(x []float64) (*optimize.Result, error){
		"gonumopt": func(x []float64) (*optimize.Result, error) { return gonumopt.Minimize(problem, x, nil, nil) },
		"Method": func(x []float64) (*optimize.Result, error) {
			return optimize.Minimize(problem, x, nil, &gonumopt.Method{})
		},
	} {
		t.Run(name, func(t *testing.T) {
			eachRoom(t, 480, 1380, func(t *testing.T) {
				if _, err := minimize(make([]float64, large)); err != nil {
					t.Error(err)
				}
			})
		})
	}
}

func TestChecksSeldomCollect(t *testing.T) {
	limited(t, func(t *testing.T) {
		x := make([]float64, room*55/100/40)
		for turn, most := range []uint32{0, 5, 5} { // the later ones reuse the heap: two, and one more for each search that is disturbed
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			err := entries["solver"](x)
			if runtime.ReadMemStats(&after); err != nil || after.NumForcedGC-before.NumForcedGC > most {
				t.Errorf("solve %d: %v after %d collections", turn, err, after.NumForcedGC-before.NumForcedGC)
			}
		}
	})
}

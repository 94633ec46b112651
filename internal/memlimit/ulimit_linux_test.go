//go:build !race

package memlimit_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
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
func limited(t *testing.T, body func(t *testing.T)) {
	if os.Getenv(childVariable) == "" {
		cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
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
		if !memlimit.Fits(3 * 8 * float64(len(x))) {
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

package vec_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

const (
	// widest is at least the lanes of any kernel, so lengths up to 2·widest take every path.
	widest = 64
	// The scalars of most calls. Their products round.
	first, second, third, fourth = 0.7, -1.3, 0.4, 1.9
)

type (
	vectors [][]float64
	results [5]float64
)

func pack(values ...float64) (r results) {
	copy(r[:], values)
	return r
}

func (v vectors) clone() vectors {
	c := make(vectors, len(v))
	for i := range v {
		c[i] = slices.Clone(v[i])
	}
	return c
}

func (k kernel) names() []string { return strings.Fields(k.vectors) }

func (k kernel) random(n int) vectors {
	v := make(vectors, len(k.names()))
	for i := range v {
		v[i] = vectest.Random(uint64(8*n+i), n)
	}
	named := func(name string) []float64 {
		if j := slices.Index(k.names(), name); j >= 0 {
			return v[j]
		}
		return nil
	}
	x, lower, upper, p, q := named("x"), named("lower"), named("upper"), named("p"), named("q")
	for i := range lower { // x lies within its bounds, on one, or on both
		lower[i], upper[i] = x[i]-max(lower[i], 0), x[i]+max(upper[i], 0)
		if g := named("g"); g != nil && i%3 == 2 {
			g[i] = 0
		}
	}
	for i := range p {
		p[i], q[i] = math.Abs(p[i]), math.Abs(q[i])
	}
	return v
}

// takes reports whether the kernel is defined for an input of x. Adapt reads the bits
// of its own sums, and those of a NaN differ among machines.
func (k kernel) takes(x float64) bool { return k.name != "Adapt" || math.Abs(x) < 1e100 }

// writes reports whether the kernel's ith vector is an output.
func (k kernel) writes(i int) bool {
	_, ok := k.element(k.random(1), 0, first, second, plainly).stores[i]
	return ok
}

func (k kernel) run(b vec.Backend, v vectors) results {
	return k.call(vec.NewTeam(b, 1, 0), v, first, second)
}

// An outcome is all that a call leaves behind.
type outcome struct {
	results results
	vectors vectors
}

// outcome runs the kernel on a copy of v.
func (k kernel) outcome(b vec.Backend, v vectors) outcome {
	v = v.clone()
	return outcome{k.run(b, v), v}
}

// diff describes the first difference in bits, or returns "".
func (got outcome) diff(want outcome) string {
	if vectest.Differ(got.results[:], want.results[:]) >= 0 {
		return fmt.Sprintf("results are %v, want %v", got.results, want.results)
	}
	for j, v := range got.vectors {
		if i := vectest.Differ(v, want.vectors[j]); i >= 0 {
			return fmt.Sprintf("vector %d has %v at %d, want %v", j, v[i], i, want.vectors[j][i])
		}
	}
	return ""
}

func eachKernel(t *testing.T, backends []vec.Backend, test func(*testing.T, vec.Backend, kernel)) {
	vectest.Each(t, backends, func(t *testing.T, b vec.Backend) {
		for _, k := range table {
			t.Run(k.name, func(t *testing.T) { test(t, b, k) })
		}
	})
}

// lengths has every short length, and those around the ends of blocks.
func lengths() []int {
	ns := []int{vec.Block - 1, vec.Block, vec.Block + 1, 2*vec.Block + widest - 1}
	for n := range quick(widest+2, 3*widest) {
		ns = append(ns, n)
	}
	return ns
}

// quick chooses by the -short flag.
func quick(short, full int) int {
	if testing.Short() {
		return short
	}
	return full
}

const (
	childVariable    = "HYBRIDCG_TEST_CHILD"
	emulatorVariable = "HYBRIDCG_TEST_EXEC" // repeats go test's -exec, which a test cannot see
)

// child runs one test in a new process, whose childVariable holds the given task.
func child(t *testing.T, test, task string, env ...string) string {
	args := append(strings.Fields(os.Getenv(emulatorVariable)), os.Args[0], "-test.run=^"+test+"$")
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Env = append(os.Environ(), childVariable+"="+task, "HYBRIDCG_BACKEND=", "GODEBUG=", "GORACE=atexit_sleep_ms=0")
	cmd.Env = append(cmd.Env, env...)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil {
		t.Skipf("cannot start a process (under an emulator, name it in %s): %v", emulatorVariable, err)
	}
	return string(out)
}

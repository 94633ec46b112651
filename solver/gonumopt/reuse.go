package gonumopt

import (
	"sync"
	"unsafe"

	"github.com/hybridcg/hybridcg/solver"
)

// reuseUpTo is the most variables for which a solver is kept for another run. The garbage of
// a new one is a twentieth of a small solve's time, but a large one must not outlive its run.
const reuseUpTo = 1000

// A lease is a solver that can pass from run to run.
type lease struct {
	*solver.Solver
	n      int
	set    solver.Settings // without a Callback
	holder *run
}

var idle sync.Pool // of *lease

// acquire returns a solver for the run. That many vectors are to be allocated after it.
func acquire(r *run, following int) (*lease, error) {
	n, set := len(r.x), r.set
	set.Callback = nil
	l, _ := idle.Get().(*lease)
	if l != nil && l.n == n && sameBits(&l.set, &set, 1) {
		l.holder = r
		return l, nil
	}
	l = &lease{n: n, set: set, holder: r}
	set.Callback = func(p solver.Progress) bool { return l.holder.iterated(p) }
	var err error
	l.Solver, err = newSolver(n, set, following)
	return l, err
}

// release keeps a small solver. One with bounds is left out, so that New checks them before any evaluation.
func (l *lease) release() {
	if l.n <= reuseUpTo && l.set.Memory <= 0 && l.set.Lower == nil && l.set.Upper == nil {
		l.holder = nil
		idle.Put(l)
	}
}

// sameBits compares the n values that begin at a and at b. Unlike ==, it takes
// functions, by their identity, and it compares many floats at a time.
func sameBits[T solver.Settings | float64](a, b *T, n int) bool {
	size := n * int(unsafe.Sizeof(*a))
	return unsafe.String((*byte)(unsafe.Pointer(a)), size) == unsafe.String((*byte)(unsafe.Pointer(b)), size)
}

// Package machine runs a formula's programs over its rows.
//
// The rows are cut into at most maxChunks chunks, which workers share, and a chunk into
// stripes, whose temporaries stay in the first cache. The cuts depend on the formula and
// the number of rows alone, and the chunks' results are added in order, so any number of
// workers gives the same bits.
package machine

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// A Problem is what the programs of a formula have in common.
type Problem struct {
	Data            [][]float64
	Rows, Variables int
	Workers         int
	First           bool // its sum is the first to be put in the gradient
	Backend         vec.Backend
}

// A Machine runs one program. It allocates nothing once it is made.
type Machine struct {
	Problem
	program *schedule.Program
	layout
	scalarPart
	chunks  []chunk
	workers []worker
	setsAll bool // the stores alone make the gradient, so it needs no clearing

	// The call under way.
	x, grad, r, jac []float64
	steps           int // how many to run

	claimed atomic.Int32 // the next chunk to hand out
	started atomic.Int32 // helpers that have taken a worker
	helpers sync.WaitGroup
	help    func() // m.helper, bound once so that a go statement allocates nothing
}

// New returns a Machine for each program. They share their temporaries, so only one may run at a time.
func New(p Problem, programs ...*schedule.Program) []Machine {
	machines := make([]Machine, len(programs))
	var workers, room int
	for i, program := range programs {
		m := &machines[i]
		m.Problem, m.program, m.layout, m.scalarPart = p, program, newLayout(program, p.Rows, p.Variables), newScalarPart(program)
		m.setsAll = p.First && !m.indexed && len(m.stores) == p.Variables
		m.workers = make([]worker, max(1, min(p.Workers, m.chunkCount/m.phases/2)))
		workers, room = max(workers, len(m.workers)), max(room, program.Temporaries*m.stripe)
	}
	slabs := vec.Alloc(workers, room)
	for i := range machines {
		m := &machines[i]
		m.chunks, m.help = newChunks(m.layout, m.program.Sums), m.helper
		m.workers[0] = newWorker(m, slabs[0], m.scalars[:m.program.Sums])
		for k := 1; k < len(m.workers); k++ {
			m.workers[k] = newWorker(m, slabs[k], vec.Alloc(1, m.program.Sums)[0])
		}
	}
	return machines
}

// Sum runs a program from schedule.Sum. Unless grad is nil, it adds to it, or sets it if
// the Problem is First. The checksum is finite only if f is, and all that it put in grad
// but for what WritesRows speaks of.
func (m *Machine) Sum(grad, x []float64) (f, checksum float64) {
	m.begin(x, grad != nil)
	if m.First && !m.setsAll {
		clear(grad)
	}
	switch w := &m.workers[0]; {
	case m.Rows > m.stripe:
		m.x, m.grad = x, grad
		m.runChunks()
		m.merge()
	case m.indexed:
		m.x, m.grad = x, grad
		w.pointAtArguments()
		w.runStripe(m.sharedSpan(grad))
	default: // the first worker leaves its sums among the scalars
		w.runStripe(nil)
	}
	runScalars(m.after)
	if grad == nil {
		return *m.value, *m.value
	}
	checksum = *m.value
	for _, store := range m.stores {
		sum := *store.slot
		if checksum += sum; !m.setsAll {
			sum += grad[store.at]
		}
		grad[store.at] = sum
	}
	return *m.value, checksum
}

// WritesRows reports whether single rows add to the gradient, beside sums over them all.
func (m *Machine) WritesRows() bool { return m.indexed }

// Residuals runs a program from schedule.Jacobian. It sets r, and jac unless that is nil,
// and reports whether all that it set is finite. Near overflow it may deny that.
func (m *Machine) Residuals(r, jac, x []float64) (finite bool) {
	m.x, m.r, m.jac = x, r, jac
	m.begin(x, jac != nil)
	m.runChunks()
	finite = true
	for i := range m.workers {
		finite, m.workers[i].checksum = finite && m.workers[i].checksum == 0, 0
	}
	return finite
}

func (m *Machine) begin(x []float64, derivatives bool) {
	for _, load := range m.loads {
		*load.slot = x[load.at]
	}
	if m.steps = m.program.ValueSteps; derivatives {
		m.steps = len(m.program.Steps)
	}
	runScalars(m.before)
}

// runChunks runs the phases in turn. Helpers live for one phase only.
func (m *Machine) runChunks() {
	helpers := len(m.workers) - 1
	if helpers > 0 {
		helpers = min(helpers, runtime.GOMAXPROCS(0)-1)
	}
	for phase := range m.phases {
		if helpers == 0 {
			for k := phase; k < m.chunkCount; k += m.phases {
				m.workers[0].runChunk(k)
			}
			continue
		}
		m.claimed.Store(int32(phase))
		m.started.Store(0)
		m.helpers.Add(helpers)
		for range helpers {
			go m.help()
		}
		m.work(&m.workers[0])
		m.helpers.Wait()
	}
}

func (m *Machine) helper() {
	m.work(&m.workers[m.started.Add(1)])
	m.helpers.Done()
}

// work takes chunks of the phase until none is left.
func (m *Machine) work(w *worker) {
	for {
		k := int(m.claimed.Add(int32(m.phases))) - m.phases
		if k >= m.chunkCount {
			return
		}
		w.runChunk(k)
	}
}

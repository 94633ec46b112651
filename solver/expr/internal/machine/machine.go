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
	lead    *worker // the caller's
	setsAll bool    // the stores alone make the gradient, so it needs no clearing
	direct  bool    // setsAll, with one stripe: the rows need nothing of a call but its scalars

	// The call under way.
	x, grad, r, jac []float64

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
		m.direct = m.setsAll && p.Rows <= m.stripe
		m.workers = make([]worker, max(1, min(p.Workers, m.chunkCount/m.phases/2)))
		workers, room = max(workers, len(m.workers)), max(room, program.Temporaries*m.stripe)
	}
	slabs := vec.Alloc(workers, room)
	for i := range machines {
		m := &machines[i]
		m.chunks, m.help = newChunks(m.layout, m.program.Sums), m.helper
		for k := range m.workers {
			sums := m.scalars[:m.program.Sums] // where a lone stripe must leave them
			if len(m.workers) > 1 {
				sums = vec.Alloc(1, len(sums))[0]
			}
			m.workers[k] = newWorker(m, slabs[k], sums)
		}
		m.lead = &m.workers[0]
	}
	return machines
}

// Sum runs a program from schedule.Sum. Unless grad is nil, it adds to it, or sets it if
// the Problem is First. The checksum is finite only if f is, and the gradient of each
// variable that is the same in all rows.
func (m *Machine) Sum(grad, x []float64) (f, checksum float64) {
	m.load(x)
	if len(m.before) > 0 {
		runScalars(m.before)
	}
	if m.direct && grad != nil {
		m.lead.runStripe(m.lead.instructions, nil)
	} else {
		m.sumRows(grad, x)
	}
	if len(m.after) > 0 {
		runScalars(m.after)
	}
	if grad == nil {
		return *m.value, *m.value
	}
	checksum = *m.value
	stores, setsAll := m.stores, m.setsAll
	for i := range stores {
		store := &stores[i]
		sum := store.value()
		if checksum += sum; !setsAll {
			sum += grad[store.at]
		}
		grad[store.at] = sum
	}
	return *m.value, checksum
}

// sumRows leaves the sums among the scalars.
func (m *Machine) sumRows(grad, x []float64) {
	if m.First && !m.setsAll {
		clear(grad)
	}
	m.x, m.grad = x, grad
	if m.Rows > m.stripe {
		m.runChunks()
		m.merge()
		m.release()
		return
	}
	m.lead.pointAtArguments()
	m.lead.runStripe(m.lead.wanted(), m.sharedSpan(grad))
}

// WritesRows reports whether single rows add to the gradient, beside sums over them all.
func (m *Machine) WritesRows() bool { return m.indexed }

// Residuals runs a program from schedule.Jacobian. It sets r, and jac unless that is nil,
// and reports whether all that it set is finite. Near overflow it may deny that.
func (m *Machine) Residuals(r, jac, x []float64) (finite bool) {
	m.x, m.r, m.jac = x, r, jac
	m.load(x)
	runScalars(m.before)
	m.runChunks()
	m.release()
	finite = true
	for i := range m.workers {
		finite, m.workers[i].checksum = finite && m.workers[i].checksum == 0, 0
	}
	return finite
}

// release lets go of the caller's vectors, which may be long.
func (m *Machine) release() {
	m.x, m.grad, m.r, m.jac = nil, nil, nil, nil
	for i := range m.workers {
		for _, v := range m.workers[i].arguments {
			*v.register = nil
		}
	}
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
				m.lead.runChunk(k)
			}
			continue
		}
		m.claimed.Store(int32(phase))
		m.started.Store(0)
		m.helpers.Add(helpers)
		for range helpers {
			go m.help()
		}
		m.work(m.lead)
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

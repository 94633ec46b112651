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
	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// A Problem is what the programs of a formula have in common.
type Problem struct {
	Data            [][]float64
	Rows, Variables int
	Workers         int
	Backend         vec.Backend
}

// A Machine runs one program. It allocates nothing once it is made.
type Machine struct {
	Problem
	program *schedule.Program
	layout
	scalars []float64
	chunks  []chunk
	workers []worker

	// The call under way.
	x, grad, r, jac []float64
	steps           []schedule.Step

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
		m.Problem, m.program, m.scalars, m.layout = p, program, program.Scalars, newLayout(program, p.Rows, p.Variables)
		m.workers = make([]worker, max(1, min(p.Workers, m.chunkCount/m.phases/2)))
		workers, room = max(workers, len(m.workers)), max(room, program.Temporaries*m.stripe)
	}
	slabs := vec.Alloc(workers, room)
	for i := range machines {
		m := &machines[i]
		m.chunks, m.help = newChunks(m.layout, m.program.Sums), m.helper
		for k := range m.workers {
			m.workers[k] = newWorker(m, slabs[k])
		}
	}
	return machines
}

// Sum runs a program from schedule.Sum. It adds to grad, unless that is nil.
func (m *Machine) Sum(grad, x []float64) float64 {
	m.grad = grad
	m.begin(x, grad != nil)
	if sums := m.scalars[:m.program.Sums]; m.Rows <= m.stripe {
		m.workers[0].runStripe(0, m.Rows, sums, m.sharedSpan(grad))
	} else {
		m.runChunks()
		m.merge(sums)
	}
	runScalars(m.program.After, m.scalars)
	if grad != nil {
		for _, store := range m.program.Stores {
			grad[store.At] += m.scalars[store.Slot]
		}
	}
	m.x, m.grad = nil, nil
	return m.scalars[m.program.Value]
}

// Residuals runs a program from schedule.Jacobian. It sets r, and jac unless that is nil,
// and reports whether all that it set is finite. Near overflow it may deny that.
func (m *Machine) Residuals(r, jac, x []float64) (finite bool) {
	m.r, m.jac = r, jac
	m.begin(x, jac != nil)
	for i := range m.workers {
		m.workers[i].checksum = 0
	}
	m.runChunks()
	m.x, m.r, m.jac = nil, nil, nil
	var checksum float64
	for i := range m.workers {
		checksum += m.workers[i].checksum
	}
	return checksum == 0
}

func (m *Machine) begin(x []float64, derivatives bool) {
	m.x, m.steps = x, m.program.Steps
	if !derivatives {
		m.steps = m.steps[:m.program.ValueSteps]
	}
	for _, load := range m.program.Loads {
		m.scalars[load.Slot] = x[load.At]
	}
	runScalars(m.program.Before, m.scalars)
}

func runScalars(steps []schedule.ScalarStep, s []float64) {
	for i := range steps {
		switch step := &steps[i]; step.Op {
		case graph.Mul:
			s[step.Dst] = float64(s[step.A]*s[step.B]*s[step.C]) + s[step.D]
		case graph.Div:
			s[step.Dst] = s[step.A] / s[step.B]
		default:
			s[step.Dst] = step.Op.Eval(s[step.A], s[step.B])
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

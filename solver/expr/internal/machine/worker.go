package machine

import (
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// A worker is the state of one goroutine.
type worker struct {
	*Machine
	instructions []instruction
	sums         []float64 // of a stripe
	checksum     float64   // 0, or NaN once a residual or a derivative was not finite

	lo, hi             int // the rows at which the registers point
	columns, arguments []view
	temporaries        []*[]float64 // and the ones

	_ cpu.CacheLinePad
}

// A view is a register that shows some rows of a column, or of an argument of the call.
type view struct {
	register, vector *[]float64
	at               int
}

var ones = slices.Repeat([]float64{1}, maxStripe)

// newWorker returns one whose temporaries lie in the slab, and whose sums go to the given slots.
func newWorker(m *Machine, slab, sums []float64) worker {
	p := m.program
	w := worker{Machine: m, sums: sums, temporaries: make([]*[]float64, 0, p.Temporaries+1)}
	w.columns = make([]view, 0, len(p.Views))
	registers := make([][]float64, len(p.Views)+p.Temporaries)
	for k, v := range p.Views {
		switch register := &registers[k]; v.Of {
		case schedule.Ones:
			*register, w.temporaries = ones, append(w.temporaries, register)
		case schedule.Data:
			w.columns = append(w.columns, view{register, &m.Data[v.Source], 0})
		case schedule.X:
			w.arguments = append(w.arguments, view{register, &m.x, v.At})
		case schedule.Grad:
			w.arguments = append(w.arguments, view{register, &m.grad, v.At})
		case schedule.Residuals:
			w.arguments = append(w.arguments, view{register, &m.r, 0})
		}
	}
	for k := range p.Temporaries {
		register := &registers[len(p.Views)+k]
		*register, w.temporaries = slab[k*m.stripe:][:m.stripe], append(w.temporaries, register)
	}
	w.instructions = link(p.Steps, registers, m.scalars, sums)
	w.pointAt(0, min(m.Rows, m.stripe))
	return w
}

// wanted returns the instructions that the call needs.
func (w *worker) wanted() []instruction {
	if w.grad == nil && w.jac == nil {
		return w.instructions[:w.program.ValueSteps]
	}
	return w.instructions
}

func (w *worker) runChunk(k int) {
	c := &w.chunks[k]
	clear(c.sums)
	clear(c.shared)
	shared := c.shared
	if len(w.chunks) == 1 {
		shared = w.sharedSpan(w.grad)
	}
	first := k * w.chunkRows
	for lo, end := first, first+min(w.chunkRows, w.Rows-first); lo < end; {
		hi := lo + min(w.stripe, end-lo)
		w.pointAt(lo, hi)
		w.pointAtArguments()
		if w.r != nil {
			w.runResiduals(lo, hi)
		} else {
			w.runStripe(w.wanted(), shared)
			for j, sum := range w.sums {
				c.sums[j].add(sum)
			}
		}
		lo = hi
	}
}

func (w *worker) runResiduals(lo, hi int) {
	var jac []float64
	if w.jac != nil {
		jac = w.jac[lo*w.Variables : hi*w.Variables]
	}
	if w.sparse {
		clear(jac)
	}
	w.runStripe(w.wanted(), jac)
	w.checksum += 0 * (w.Backend.Total(w.r[lo:hi]) + w.Backend.Total(jac))
}

// pointAt makes the registers those of the rows from lo up to hi, but for the views of the arguments.
func (w *worker) pointAt(lo, hi int) {
	for _, v := range w.columns {
		*v.register = (*v.vector)[lo:hi]
	}
	if hi-lo != w.hi-w.lo {
		for _, register := range w.temporaries {
			*register = (*register)[:hi-lo]
		}
	}
	w.lo, w.hi = lo, hi
}

func (w *worker) pointAtArguments() {
	lo, hi := w.lo, w.hi
	for _, v := range w.arguments {
		if vector := *v.vector; vector != nil {
			*v.register = vector[v.at+lo : v.at+hi : v.at+hi]
		}
	}
}

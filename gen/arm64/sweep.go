package arm64

import (
	"fmt"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/plan"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A sweep is the plan.Sweep of NEON.
type sweep struct {
	*function
	k     *formula.Kernel
	scope string // begins each label, where a function has several sweeps

	n, trips gpr
	next     map[string]gpr           // each vector's next element
	scalars  map[*formula.Node]pair   // and constants, broadcast
	partials map[*formula.Node][]vreg // each result's lanes
	table    gpr                      // of the constants, if they are not among the scalars
	zero     vreg                     // if the kernel has a use for it
	free     plan.Pool[vreg]
}

// kernel ignores the parameter stream, and has no prefetches: Arm's cores
// recognise streams of loads and of stores by themselves.
func kernel(k *formula.Kernel) *function {
	f := newFunction(routine.OfKernel(k), k.Elem)
	s := newSweep(f, k, f.word("n"))
	for _, v := range k.Vectors {
		f.emit("MOVD %s, %v", f.param(v.Name+"Ptr"), s.next[v.Name])
	}
	for _, scalar := range k.Scalars {
		f.broadcast(f.param(scalar.Name), s.scalars[scalar][0])
	}
	plan.Run(s, k.Lanes)
	for _, r := range k.Results {
		f.emit("%s %v, %s", moves[k.Elem.Size], s.partials[r][0], f.result(r.Name))
	}
	return f
}

// newSweep reserves the registers that live through the whole sweep. The caller
// fills those of next and scalars.
func newSweep(f *function, k *formula.Kernel, n gpr) *sweep {
	s := &sweep{
		function: f, k: k, n: n, trips: f.general.Take(), free: vectorPool(),
		next: map[string]gpr{}, scalars: map[*formula.Node]pair{}, partials: map[*formula.Node][]vreg{},
	}
	for _, v := range k.Vectors {
		s.next[v.Name] = f.general.Take()
	}
	for _, r := range k.Results {
		s.partials[r] = takeSome(&s.free, f.registersFor(s.heldLanes()))
	}
	for _, scalar := range k.Scalars {
		r := s.free.Take()
		s.scalars[scalar] = pair{r, r}
	}
	filled := map[uint64]vreg{}
	constant := func(bits uint64) vreg {
		if _, ok := filled[bits]; !ok {
			filled[bits] = s.free.Take()
			f.emit("MOVD $%#x, %v", bits, s.trips)
			f.emit("VDUP %v, %s", s.trips, f.lanes(filled[bits]))
		}
		return filled[bits]
	}
	if k.TableName() != "" {
		s.findTable()
	} else {
		for _, c := range k.Constants {
			r := constant(c.Bits)
			s.scalars[c] = pair{r, r}
		}
	}
	if k.Uses(formula.Abs) {
		s.zero = constant(0)
	}
	return s
}

// heldLanes is how many lanes are in registers at once.
func (s *sweep) heldLanes() int {
	if s.k.Halved {
		return s.k.Lanes / 2
	}
	return s.k.Lanes
}

// held lists the registers of all results.
func (s *sweep) held() (all []vreg) {
	for _, r := range s.k.Results {
		all = append(all, s.partials[r]...)
	}
	return all
}

func (s *sweep) Begin() {
	s.clear(s.held()...)
	s.countTrips()
	s.emit("CBNZ %v, %s", s.trips, s.name("main", s.k.Lanes))
}

func (s *sweep) countTrips() { s.emit("LSR $%d, %v, %v", log2(s.k.Lanes), s.n, s.trips) }

// Main takes the halves of a halved kernel in turn. The first waits on the stack.
func (s *sweep) Main() {
	s.loop("main")
	if s.k.Halved {
		size := len(s.held()) * neon.Size
		s.frame = locals + size
		s.store(size, stackPointer, locals, s.held()...)
		s.clear(s.held()...)
		s.countTrips()
		s.loop("upper")
	}
}

func (s *sweep) loop(stage string) {
	s.Mark(stage, s.k.Lanes)
	s.Take(s.heldLanes())
	s.emit("SUB $1, %v", s.trips)
	s.emit("CBNZ %v, %s", s.trips, s.name(stage, s.k.Lanes))
}

func (s *sweep) Take(w int) {
	width := min(w, 2*s.perRegister)
	for _, batch := range plan.Schedule(s.k, w/width) {
		e := element{sweep: s, width: width}
		e.run(batch)
	}
	if w > 1 { // nothing follows the last element
		for _, v := range s.k.Vectors {
			s.emit("ADD $%d, %v", w*s.k.Storage(v.Name).Size, s.next[v.Name])
		}
	}
}

func (s *sweep) Fold(w int) {
	other, saved := s.free[0], locals
	for _, r := range s.k.Results {
		combine, partials := combiner(r), s.partials[r]
		switch {
		case w == s.heldLanes():
			for _, upper := range partials {
				s.load(neon.Size, stackPointer, saved, other)
				s.apply(combine, upper, other, upper)
				saved += neon.Size
			}
		case w >= s.perRegister:
			for i, lower := range partials[:w/s.perRegister] {
				s.apply(combine, lower, lower, partials[i+w/s.perRegister])
			}
		default:
			s.spread(w*s.elem.Size, 1, other, partials[0])
			s.apply(combine, partials[0], partials[0], other)
		}
	}
}

func combiner(result *formula.Node) opcode {
	if result.Op == formula.Max {
		return fmaxnm
	}
	return fadd
}

func (s *sweep) Mark(stage string, w int) { s.label(s.name(stage, w)) }
func (s *sweep) Jump(stage string, w int) { s.emit("B %s", s.name(stage, w)) }

func (s *sweep) JumpIf(set bool, stage string, w int) {
	mnemonic := "TBZ"
	if set {
		mnemonic = "TBNZ"
	}
	s.emit("%s $%d, %v, %s", mnemonic, log2(w), s.n, s.name(stage, w))
}

func (s *sweep) name(stage string, w int) string { return fmt.Sprint(s.scope, stage, w) }

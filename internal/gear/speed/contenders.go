package speed

import (
	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// A Contender is one way to do the vector work.
type Contender struct {
	Name    string
	Missing string // why it cannot run here, or empty
	// Loop returns nil for a kernel that the contender does not have.
	Loop func(Kernel, *Operands) Loop
}

// Contenders lists the backends, the peers and the bare loop.
func Contenders() []Contender {
	return []Contender{Backend(vec.AVX512), Backend(vec.AVX2), Backend(vec.NEON), Backend(vec.Go), Plain(), Gonum(), OpenBLAS(), Bare()}
}

// Backend is one of hybridcg's.
func Backend(b vec.Backend) Contender {
	name := b.String()
	if b == vec.Go {
		b = min(b, vec.Active) // the fallback that this CPU would use
	}
	return Contender{name, b.Missing(), func(k Kernel, v *Operands) Loop {
		g, gPrev, d, x, xNew := v.g, v.gPrev, v.d, v.x, v.xNew
		return map[Kernel]Loop{
			Iteration: func(reps int) {
				for range reps {
					b.Measure(g, gPrev, d)
					b.Advance(xNew, d, x, g, beta, alpha)
				}
			},
			Measure: func(reps int) {
				for range reps {
					b.Measure(g, gPrev, d)
				}
			},
			Advance: func(reps int) {
				for range reps {
					b.Advance(xNew, d, x, g, beta, alpha)
				}
			},
			Step: func(reps int) {
				for range reps {
					b.Step(xNew, x, d, alpha)
				}
			},
			Dot: func(reps int) {
				for range reps {
					b.Dot(g, d)
				}
			},
			Axpy: func(reps int) {
				for range reps {
					b.Axpy(x, d, alpha)
				}
			},
		}[k]
	}}
}

// Bare only loads and stores the streams of Measure and Advance, on the active backend.
func Bare() Contender {
	c := Contender{Name: "bare", Loop: func(k Kernel, v *Operands) Loop {
		if k != Iteration && k != Measure && k != Advance {
			return nil
		}
		measure, advance := k != Advance, k != Measure
		return func(reps int) {
			for range reps {
				if measure {
					vec.Active.BareMeasure(v.g, v.gPrev, v.d)
				}
				if advance {
					vec.Active.BareAdvance(v.xNew, v.d, v.x, v.g)
				}
			}
		}
	}}
	if !vec.Active.SIMD() {
		c.Missing = vec.Reason
	}
	return c
}

// Team is an iteration, or its bare loop, shared among workers.
func Team(workers int, bare bool, v *Operands) Loop {
	team := vec.NewTeam(vec.Active, workers, len(v.g))
	return func(reps int) {
		for range reps {
			if bare {
				team.BareMeasure(v.g, v.gPrev, v.d)
				team.BareAdvance(v.xNew, v.d, v.x, v.g)
			} else {
				team.Measure(v.g, v.gPrev, v.d)
				team.Advance(v.xNew, v.d, v.x, v.g, beta, alpha)
			}
		}
	}
}

// OpenBLAS does the arithmetic with level-1 calls from a C loop.
func OpenBLAS() Contender {
	lib, err := openblas.Open()
	if err != nil {
		return Contender{Name: "openblas", Missing: err.Error()}
	}
	return Contender{Name: "openblas", Loop: func(k Kernel, v *Operands) Loop {
		return map[Kernel]Loop{
			Iteration: func(reps int) { lib.Iteration(reps, v.xNew, v.d, v.x, v.g, v.gPrev, beta, alpha) },
			Dot:       func(reps int) { lib.Dot(reps, v.g, v.d) },
			Axpy:      func(reps int) { lib.Axpy(reps, alpha, v.d, v.x) },
		}[k]
	}}
}

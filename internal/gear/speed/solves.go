package speed

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/internal/gear/box"
)

// A Solve is the cost of solving a workload once.
type Solve struct {
	Total, Objective        float64 // nanoseconds, without the cost of crossing cgo
	Iterations, Evaluations int
}

// OwnPerIteration is the time of an iteration, the objective's aside.
func (s Solve) OwnPerIteration() float64 { return (s.Total - s.Objective) / float64(s.Iterations) }

// A Solver is a method set up for a workload.
type Solver struct {
	workload  Workload
	start, x  []float64
	solve     func(x []float64) (iterations, evaluations int)
	objective meter
	cgo       *toll // nil in Go
}

// NewSolver returns a Solver that times the objective apart.
func NewSolver(m Method, w Workload) (*Solver, error) { return newSolver(m, w, true) }

func newSolver(m Method, w Workload, metered bool) (*Solver, error) {
	s := &Solver{workload: w, start: w.X0(), x: w.X0()}
	if metered {
		w.Eval, w.value = s.objective.watch(w.Eval, s.start), s.objective.watch(w.value, s.start)
	}
	p, err := m.prepare(w)
	if s.solve = p.solve; p.crossing != nil {
		s.cgo = newToll(p.crossing)
	}
	return s, err
}

// Time solves the workload reps times, and returns the mean cost.
func (s *Solver) Time(reps int) (cost Solve) {
	begun := time.Now()
	for range reps {
		copy(s.x, s.start)
		cost.Iterations, cost.Evaluations = s.solve(s.x)
	}
	cost.Total, cost.Objective = float64(time.Since(begun))/float64(reps), s.objective.read()/float64(reps)
	if s.cgo != nil {
		cost.Total -= s.cgo.of(cost.Evaluations)
	}
	return cost
}

// solved reports whether the last solve met the tolerance.
func (s *Solver) solved() bool {
	_, gradNorm := box.Judge(s.workload.Case, s.x)
	return gradNorm <= defaults.GradTol
}

// Check returns an error if the last solve, which had this cost, gave up.
func (s *Solver) Check(cost Solve) error {
	if cost.Iterations < s.workload.Iterations && !s.solved() {
		return fmt.Errorf("speed: gave up on %s, n = %d, after %d iterations", s.workload.Name, s.workload.N, cost.Iterations)
	}
	return nil
}

// An Entry is a method on a workload.
type Entry struct {
	Method   Method
	Workload Workload
}

// Race returns the cheapest solve of each entry. They take turns for about the given time each.
func Race(each time.Duration, entries ...Entry) ([]Solve, error) {
	solvers := make([]*Solver, len(entries))
	for i, e := range entries {
		var err error
		if solvers[i], err = NewSolver(e.Method, e.Workload); err != nil {
			return nil, err
		}
	}
	best := cheapest(each, solvers)
	for i, s := range solvers {
		if err := s.Check(best[i]); err != nil {
			return nil, fmt.Errorf("%w, with %s", err, entries[i].Method.Name)
		}
	}
	return best, nil
}

func cheapest(each time.Duration, solvers []*Solver) []Solve {
	best, loops := slices.Repeat([]Solve{{Total: math.Inf(1)}}, len(solvers)), make([]Loop, len(solvers))
	for i, s := range solvers {
		loops[i] = func(reps int) {
			if cost := s.Time(reps); cost.Total < best[i].Total {
				best[i] = cost
			}
		}
	}
	Fastest(each, loops...)
	return best
}

package solver

import (
	"context"

	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
)

// A Func is an objective. It sets every element of grad to the gradient at x and
// returns f(x). It must not change x, read grad before writing it, or keep either.
//
// Outside its domain it returns NaN or +Inf. To report an error, it cancels the
// context with that cause and returns NaN.
type Func func(grad, x []float64) float64

// Minimize minimises f from x, and leaves the answer in x. It is [New] followed
// by [Solver.Minimize].
func Minimize(ctx context.Context, f Func, x []float64, s Settings) (Result, error) {
	solver, err := New(len(x), s)
	if err != nil {
		return unevaluated, err
	}
	return solver.Minimize(ctx, f, x)
}

// A Solver holds the work space for problems of one size. It serves one goroutine
// at a time; separate Solvers share nothing.
type Solver struct {
	set  Settings // with no zero left to interpret
	team *vec.Team

	g, gTrial, d []float64 // after a step, gTrial holds the gradient before it
	points       points
	memory       memory
	search       linesearch.Search
	message      message

	lastStep  float64 // the last accepted α, in the units of f; 0 if there is none to go by
	busy      bool    // inside a call, and so perhaps inside the objective
	concluded bool    // that call has reached its end without a panic
	run
}

// workVectors counts g, gTrial, d and two points.
const workVectors = 5

// New returns a Solver for n variables. It allocates all that the Solver will
// ever need: 5 + 2·Memory vectors of n float64s.
func New(n int, s Settings) (*Solver, error) {
	return newSolver(n, s, vec.Active)
}

func newSolver(n int, set Settings, backend vec.Backend) (*Solver, error) {
	if n < 0 || n == 0 && set.Combine == nil {
		return nil, invalid("there are %d variables: x must not be empty", n)
	}
	if err := set.validate(); err != nil {
		return nil, err
	}
	set.resolve(n)
	if bytes := vec.Bytes(workVectors+2*float64(set.Memory), n); !memlimit.Fits(bytes) {
		return nil, invalid("n = %d with Settings.Memory = %d needs %.3g GB, more than this system can allocate", n, set.Memory, bytes/1e9)
	}

	v := vec.Alloc(workVectors+2*set.Memory, n)
	s := &Solver{
		set:    set,
		team:   vec.NewTeam(backend, set.Workers, n),
		g:      v[0],
		gTrial: v[1],
		d:      v[2],
		points: points{buffers: [3][]float64{v[3], v[4], nil}},
		memory: newMemory(v[workVectors:], v[2]),
	}
	s.search.Conditions = linesearch.Conditions{Armijo: set.Armijo, Sigma: set.Sigma, AlwaysInterpolate: set.AlwaysInterpolate}
	s.reset()
	return s, nil
}

// Minimize minimises f from x, and leaves the answer in x. Until it returns, x
// is work space. It is [Solver.Start], then [Solver.Step] until that returns false.
func (s *Solver) Minimize(ctx context.Context, f Func, x []float64) (Result, error) {
	if err := s.enter(); err != nil {
		return unevaluated, err
	}
	defer s.leave()
	err := s.start(ctx, f, x)
	for err == nil {
		err = s.iterate()
	}
	s.conclude(err)
	return s.Result()
}

// Start begins a run that the caller drives with [Solver.Step], and drops any
// that is under way. It evaluates f at x. If that ends the run in failure, it
// returns the error, as [Solver.Result] will.
func (s *Solver) Start(ctx context.Context, f Func, x []float64) error {
	if err := s.enter(); err != nil {
		return err
	}
	defer s.leave()
	if s.conclude(s.start(ctx, f, x)); s.running {
		return nil
	}
	return s.err
}

// Step makes one iteration and reports whether the run goes on. Between steps
// the x given to Start holds the best point so far: read it, but do not change it.
func (s *Solver) Step() bool {
	if !s.running || s.enter() != nil {
		return false
	}
	defer s.leave()
	s.conclude(s.iterate())
	return s.running
}

// Result describes the current or the last run, as [Solver.Minimize] would. While
// the run goes on, the error is [ErrUnfinished].
func (s *Solver) Result() (Result, error) {
	switch {
	case s.team == nil:
		return unevaluated, errNotStarted
	case s.running:
		return s.result, ErrUnfinished
	}
	return s.result, s.err
}

func (s *Solver) enter() error {
	switch {
	case s.team == nil:
		return invalid("the Solver must come from New")
	case s.busy:
		return invalid("the Solver is already running: a nested or concurrent solve needs its own")
	}
	s.busy, s.concluded = true, false
	return nil
}

// leave hands the best point to the caller, also when the objective has panicked.
func (s *Solver) leave() {
	if !s.concluded {
		s.running, s.err = false, errPanicked
		s.forget()
	}
	s.points.publish()
	if !s.running {
		s.ctx, s.f, s.points.buffers[caller] = nil, nil, nil
	}
	s.busy = false
}

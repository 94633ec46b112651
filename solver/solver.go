package solver

import (
	"context"
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/curvature"
	"github.com/hybridcg/hybridcg/solver/internal/halt"
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/metric"
	"github.com/hybridcg/hybridcg/solver/internal/model"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
)

// A Func is an objective. It sets every element of grad to the gradient at x and
// returns f(x). It must not change x, read grad before writing it, or keep either.
//
// Outside its domain it returns NaN or +Inf. To report an error, it cancels the
// context with that cause and returns NaN.
type Func func(grad, x []float64) float64

// Minimize minimises f from x, and leaves the answer in x. It is [New] followed
// by [Solver.Minimize], but allocates memory for past steps only if the run comes to use it.
func Minimize(ctx context.Context, f Func, x []float64, s Settings) (Result, error) {
	solver, err := newSolver(len(x), s, vec.Active)
	if err != nil {
		return unevaluated, err
	}
	return solver.Minimize(ctx, f, x)
}

// A Solver holds the work space for problems of one size. It serves one goroutine
// at a time; separate Solvers share nothing.
type Solver struct {
	set         Settings
	planner     planner
	conditions  [2]linesearch.Conditions // withoutMemory and withMemory
	kinkedSigma [2]float64               // likewise
	verifies    bool                     // the run can succeed on a tolerance that needs the curvature

	space     space.Space
	metric    metric.Metric
	search    linesearch.Search
	model     model.Model
	curvature curvature.Meter
	monitor   termination.Monitor
	halter    halt.Halter

	f             Func
	interruptible bool // by the context, or by another rank
	line          line
	stride        stride
	startNorm     float64 // ‖g‖ at the start
	measured      bool    // this run has measured the curvature
	result        Result  // but for the best point, which the monitor has
	err           error

	running   bool
	busy      bool // inside a call, and so perhaps inside the objective
	concluded bool // that call has reached its end without a panic
}

const withoutMemory, withMemory = 0, 1

// New returns a Solver for n variables. It allocates all that the Solver will ever need.
func New(n int, s Settings) (*Solver, error) {
	solver, err := newSolver(n, s, vec.Active)
	if err == nil {
		solver.metric.Allocate()
		if solver.planner.measures {
			solver.curvature.Allocate()
		}
	}
	return solver, err
}

// newSolver leaves the metric to allocate its vectors if a run comes to need them.
func newSolver(n int, set Settings, backend vec.Backend) (*Solver, error) {
	if n < 0 || n == 0 && set.Combine == nil {
		return nil, invalid("there are %d variables: x must not be empty", n)
	}
	if err := set.validate(); err != nil {
		return nil, err
	}
	if set.Combine == nil { // ranks check them at the start, where they can tell each other
		if err := validateBounds(set.Lower, set.Upper, n); err != nil {
			return nil, err
		}
	}
	planner := newPlanner(&set, n)
	room, err := planner.room(&set, n)
	if err != nil {
		return nil, err
	}
	set.resolve()

	s := new(Solver)
	s.set, s.planner, s.result.Memory, s.err = set, planner, room.Steps, errNotStarted
	config := space.Config{N: n, Backend: backend, Workers: set.Workers, Euclidean: set.Norm == Norm2, Bounded: set.bounded()}
	if set.Combine != nil {
		config.Ranks = space.Join(set.Combine, func() int { return int(s.halter.Own()) })
	}
	s.space.Init(&config)
	s.metric.Init(&s.space, set.Preconditioner, room)
	s.conditions = [...]linesearch.Conditions{set.conditions(false), set.conditions(true)}
	s.kinkedSigma = [...]float64{s.conditions[withoutMemory].KinkedSigma, s.conditions[withMemory].KinkedSigma}
	s.curvature = curvature.New(&s.space, (*prober)(s))
	tolerances := set.tolerances()
	s.monitor, s.verifies = termination.New(tolerances), tolerances.Verifies()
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
	if s.space.Team == nil {
		return unevaluated, errNotStarted
	}
	r := s.result
	r.F, r.GradNorm, r.ScaledGradNorm, r.Excess = s.monitor.Best().F, s.monitor.Best().Norm, math.NaN(), s.monitor.Excess()
	if scalar.Finite(r.F) && scalar.Finite(r.GradNorm) {
		r.ScaledGradNorm = s.monitor.ScaledGradient(s.space.BestLeverage(), r.F)
	}
	if s.running {
		return r, ErrUnfinished
	}
	return r, s.err
}

func (s *Solver) enter() error {
	switch {
	case s.space.Team == nil:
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
		s.resetMetric()
	}
	s.space.Publish()
	if !s.running {
		s.halter, s.f = halt.Halter{}, nil
		s.space.Release()
	}
	s.busy = false
}

package gonumopt

import (
	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/solver"
)

var (
	_ optimize.Method   = (*Method)(nil)
	_ optimize.Statuser = (*Method)(nil) //nolint:misspell // gonum's name
)

// Method is the solver as an [optimize.Method]. The zero value is ready for use.
// It serves one optimize.Minimize at a time, and any number in turn.
type Method struct {
	// Settings configure the solver, and are never changed. Two defaults follow
	// gonum's CG: a GradTol of 0 means 1e-12, and a MaxIterations of 0 means no
	// limit. As nobody chose that tolerance, the run measures the curvature before it
	// claims success: it goes on if f can still fall, and succeeds with a greater gradient
	// if f cannot. A GradTol that is set, even to 1e-12, ends the run as soon as it is met.
	// If ScaledGradTol is set, a GradTol of 0 means what it does in the solver.
	// WarmStart has no effect, and Combine must be nil.
	Settings solver.Settings

	// BareErrors makes a run return gonum's own errors, such as
	// optimize.ErrLinesearcherFailure, for a caller that compares them with ==.
	// Otherwise some are wrapped together with the solver's account of the cause.
	BareErrors bool

	status optimize.Status
	err    error
}

// Uses asks for the gradient, and returns [optimize.ErrMissingGrad] if there is none.
func (*Method) Uses(has optimize.Available) (optimize.Available, error) {
	if !has.Grad {
		return optimize.Available{}, optimize.ErrMissingGrad
	}
	return optimize.Available{Grad: true}, nil
}

// Init forgets the last run. It returns 1, because each evaluation depends on the one before.
func (m *Method) Init(_, _ int) int {
	m.status, m.err = optimize.NotTerminated, nil
	return 1
}

// Run minimises by the protocol of [optimize.Method].
func (m *Method) Run(operation chan<- optimize.Task, result <-chan optimize.Task, tasks []optimize.Task) {
	growStack(0)
	link := &channels{operation, result, tasks[0].ID}
	end := m.worded(m.solve(link, tasks[0]))
	if m.status, m.err = end.status, end.err; end.status != optimize.NotTerminated {
		link.perform(optimize.MethodDone, end.answer)
	}
	if end.unreported {
		link.send(optimize.MajorIteration, end.answer)
	}
	close(operation)
}

// growStack makes the driver's new goroutine take the stack of a solve now, while there is
// next to nothing to move. Growing step by step from deep in the solver costs 3% of a small solve.
//
//go:noinline
func growStack(i int) byte {
	var frame [6 << 10]byte
	return frame[i]
}

func (m *Method) solve(link *channels, start optimize.Task) ending {
	// The start is the Method's to change. The driver has yet to allocate its answer's gradient.
	r, err := newRun(link, m.withGonumsTolerance(), start.X, 1)
	if err != nil {
		return refusal(start.Location, err)
	}
	return r.solve(start.Location, start.Op)
}

// withGonumsTolerance leaves a ScaledGradTol to itself, since in tiny units even 1e-12 would cut in too early.
func (m *Method) withGonumsTolerance() solver.Settings {
	set := m.Settings
	if set.GradTol == 0 && set.ScaledGradTol == 0 {
		set.GradTol = defaults.GonumGradTol
	}
	return set
}

// Status returns how the Method ended its last run, or NotTerminated if optimize.Minimize did.
func (m *Method) Status() (optimize.Status, error) { return m.status, m.err }

// channels is the driver inside optimize.Minimize.
type channels struct {
	operation chan<- optimize.Task
	result    <-chan optimize.Task
	id        int
}

func (c *channels) send(op optimize.Operation, loc *optimize.Location) {
	c.operation <- optimize.Task{ID: c.id, Op: op, Location: loc}
}

// perform has one task in flight, so a PostIteration means that this task ended the run.
func (c *channels) perform(op optimize.Operation, loc *optimize.Location) bool {
	c.send(op, loc)
	if done := <-c.result; done.Op != optimize.PostIteration {
		receive(loc, done)
		return true
	}
	for done := range c.result { // which must close before operation does
		if done.Op&evaluation != 0 {
			receive(loc, done)
		}
	}
	return false
}

func receive(loc *optimize.Location, done optimize.Task) {
	if done.Location != loc { // a wrapper has put in its own
		loc.F = done.F
		copy(loc.X, done.X)
		copy(loc.Gradient, done.Gradient)
	}
}

// sound has to guess: the driver does not tell a Method why it has ended the run.
func (*channels) sound(guess bool) bool { return guess }

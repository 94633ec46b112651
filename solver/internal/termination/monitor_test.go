package termination

import (
	"fmt"
	"math"
	"testing"

	"github.com/hybridcg/hybridcg/solver/internal/curvature"
)

var byDefault = Tolerances{Grad: 1e-6, DefaultGrad: true}

// A run plays the solver's part, with one evaluation for each step.
type run struct {
	Monitor
	evaluations int
}

func newRun(tol Tolerances, start Point) *run {
	r := &run{Monitor: New(tol)}
	r.begin(start, false)
	return r
}

func (r *run) begin(start Point, warm bool) Status {
	r.evaluations = 1
	r.Reset(warm)
	r.Observe(start)
	return r.Begin(start, 0)
}

// fromTwo starts at f = 2 and ‖g‖ = 1, so that f has the size 1 once it has fallen to 1.
func fromTwo() *run { return newRun(byDefault, Point{F: 2, Norm: 1}) }

func (r *run) take(s Step) Status {
	r.evaluations++
	s.Evaluations, s.Spent, s.Extent = r.evaluations, 1, 1
	if !s.To.Inferred {
		r.Observe(s.To)
	}
	return r.Moved(&s)
}

func (r *run) step(f, norm, decrement float64) Status {
	return r.take(Step{To: Point{F: f, Norm: norm}, Length: 1, Decrement: decrement})
}

func (r *run) measure(decrement float64) Status {
	return r.Measured(&curvature.Result{Decrement: decrement, Resolved: decrement}, r.evaluations)
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func Example() {
	m := New(Tolerances{Grad: 1e-6, DefaultGrad: true})
	start, next := Point{F: 2, Norm: 1}, Point{F: 1, Norm: 1e-7}
	m.Reset(false)
	m.Observe(start)
	m.Begin(start, 0)

	m.Observe(next)
	status := m.Moved(&Step{To: next, Evaluations: 2, Spent: 1, Length: 1, Extent: 1})
	fmt.Println("a small gradient calls for a measurement:", status == Measure)
	status = m.Measured(&curvature.Result{Decrement: 1e-14, Resolved: 1e-14, Complete: true}, 3)
	fmt.Println("which bears it out:", status == GradTolMet)
	// Output:
	// a small gradient calls for a measurement: true
	// which bears it out: true
}

func TestChosenTolerancesEndARunAtOnce(t *testing.T) {
	for want, tol := range map[Status]Tolerances{
		GradTolMet:    {Grad: 1},
		RelGradTolMet: {RelGrad: 0.1},
		FuncTolMet:    {Func: 0.125},
		StepTolMet:    {Step: 0.5},
	} {
		r := newRun(tol, Point{F: 20, Norm: 10})
		expect(t, "short of the tolerance", r.step(9, 1.1, 5), Continue)
		expect(t, "at it", r.take(Step{To: Point{F: 8, Norm: 1}, Length: 0.5, Decrement: 5}), want)
	}
}

func TestSuccessNeedsAnEvaluatedPointThatIsLowest(t *testing.T) {
	r := newRun(Tolerances{Grad: 1e-6}, Point{F: 2, Norm: 1})
	expect(t, "inferred", r.take(Step{To: Point{F: 1, Inferred: true}, Length: 1}), Continue)
	r.Observe(Point{F: 0.5, Norm: 1})
	expect(t, "above the best point", r.step(1, 0, 0), Measure)
	expect(t, "the best point", r.Best(), Point{F: 0.5, Norm: 1})
}

func TestSaddleIsNoSuccess(t *testing.T) {
	r := fromTwo()
	expect(t, "no gradient", r.step(1, 0, 0), Measure)
	expect(t, "measured", r.measure(math.Inf(1)), Continue)
	expect(t, "cut short there", r.PassesDefault(), false)
}

func TestRunCutShortPassesOnItsGradient(t *testing.T) {
	for _, f := range []float64{-1, 0, 1} {
		r := newRun(byDefault, Point{F: f + 1, Norm: 1})
		r.step(f, 1e-5, 0)
		expect(t, "a large gradient", r.PassesDefault(), false)
		r.step(f, 1e-7, 0)
		expect(t, fmt.Sprint("a small one at f = ", f), r.PassesDefault(), true)
	}
}

func TestOnlyAWarmStartIsTakenAtItsGradient(t *testing.T) {
	r, answer := fromTwo(), Point{F: 1, Norm: 1e-7}
	r.step(answer.F, answer.Norm, 0)
	expect(t, "first run", r.measure(0), GradTolMet)
	expect(t, "warm", r.begin(answer, true), GradTolMet)
	expect(t, "cold", r.begin(answer, false), Continue)
}

func TestMinimumWithALargeGradient(t *testing.T) {
	for want, tol := range map[Status]Tolerances{PrecisionMet: byDefault, ToleranceTooTight: {Grad: 1e-6}} {
		r := newRun(tol, Point{F: 2, Norm: 1e9})
		r.step(1, 1e3, 1)
		status := Continue
		for try := 0; try < 2 && status == Continue; try++ {
			r.Failed(0, r.evaluations)
			status = r.measure(1e-20)
		}
		expect(t, "the ending", status, want)
	}
}

func TestDiagnoses(t *testing.T) {
	for _, c := range []struct {
		want    Status
		f       float64
		trouble Trouble
		noise   curvature.Noise
		misfit  float64
	}{
		{want: Stalled, f: 1},
		{want: Blocked, f: 1, trouble: Walled},
		{want: SuspectGradient, f: 1, trouble: Contradicted},
		{want: Noisy, f: 1, trouble: Contradicted, noise: curvature.Noise{BlursSlope: true}},
		{want: Noisy, f: 1, noise: curvature.Noise{Level: 1e-3}},
		{want: NotSmooth, f: 1, misfit: 1e-3},
		{want: Unbounded, f: -1e15, trouble: Walled},
	} {
		r := fromTwo()
		r.step(1, 1, 1)
		r.step(c.f, 1, 1)
		for _, want := range []Status{Continue, c.want} { // a failed search counts twice
			expect(t, "a failed search", r.Failed(c.trouble, r.evaluations), Measure)
			r.Probed(c.noise)
			gain := math.Abs(c.f)
			expect(t, fmt.Sprintf("%+v", c), r.Measured(&curvature.Result{Decrement: gain, Resolved: gain, Misfit: c.misfit}, r.evaluations), want)
		}
	}
}

// The measurement finds f not smooth, and the steps after it change nothing.
func TestFruitlessMeasurementsEndTheRun(t *testing.T) {
	r := fromTwo()
	for range 200 {
		status := r.step(1, 1e-7, 0)
		if status == Measure {
			status = r.Measured(&curvature.Result{Misfit: 1, Complete: true}, r.evaluations)
		}
		if status != Continue {
			expect(t, "the ending", status, NotSmooth)
			return
		}
	}
	t.Error("the run goes on for ever")
}

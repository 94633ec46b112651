package speed

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/sleef"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// An Elementary is a function that has an elementwise kernel.
type Elementary struct {
	Name   string
	lo, hi float64 // the range of its arguments
	kernel func(b vec.Backend, dst, x []float64)
	plain  func(dst, x []float64)
	sleef  []string // the accuracies at which SLEEF has it
}

// Elementaries lists them all.
var Elementaries = []Elementary{
	{"Exp", -10, 10, vec.Backend.Exp, func(dst, x []float64) { apply(dst, x, math.Exp) }, []string{"u10"}},
	{"Expm1", -10, 10, vec.Backend.Expm1, func(dst, x []float64) { apply(dst, x, math.Expm1) }, []string{"u10"}},
	{"Log", 0, 100, vec.Backend.Log, func(dst, x []float64) { apply(dst, x, math.Log) }, []string{"u10", "u35"}},
	{"Log1p", -1, 10, vec.Backend.Log1p, func(dst, x []float64) { apply(dst, x, math.Log1p) }, []string{"u10"}},
	{"Sqrt", 0, 100, vec.Backend.Sqrt, func(dst, x []float64) { apply(dst, x, math.Sqrt) }, []string{""}},
	{"Sin", -10, 10, vec.Backend.Sin, func(dst, x []float64) { apply(dst, x, math.Sin) }, []string{"u10", "u35"}},
	{"Cos", -10, 10, vec.Backend.Cos, func(dst, x []float64) { apply(dst, x, math.Cos) }, []string{"u10", "u35"}},
	{"Tanh", -5, 5, vec.Backend.Tanh, func(dst, x []float64) { apply(dst, x, math.Tanh) }, []string{"u10", "u35"}},
	{"Sigmoid", -10, 10, vec.Backend.Sigmoid, func(dst, x []float64) { apply(dst, x, sigmoid) }, nil},
	{"Softplus", -10, 10, vec.Backend.Softplus, func(dst, x []float64) { apply(dst, x, softplus) }, nil},
}

// An Evaluator is one way to apply an Elementary to a vector.
type Evaluator struct {
	Name    string
	Missing string // why it cannot run here, or empty
	run     func(reps int, dst, x []float64)
}

// Evaluators lists the active backend, the Go backend, a loop over package math, and SLEEF's functions.
func (f Elementary) Evaluators() []Evaluator {
	all := []Evaluator{f.onBackend("hybridcg", vec.Active), f.onBackend("go", min(vec.Go, vec.Active)), {Name: "math", run: f.loop}}
	for _, accuracy := range f.sleef {
		e := Evaluator{Name: strings.TrimSuffix("sleef-"+accuracy, "-")}
		var err error
		if e.run, err = sleef.Find(strings.ToLower(f.Name), accuracy); err != nil {
			e.Missing = err.Error()
		}
		all = append(all, e)
	}
	return all
}

func (f Elementary) onBackend(name string, b vec.Backend) Evaluator {
	return Evaluator{Name: name, run: func(reps int, dst, x []float64) {
		for range reps {
			f.kernel(b, dst, x)
		}
	}}
}

func (f Elementary) loop(reps int, dst, x []float64) {
	for range reps {
		f.plain(dst, x)
	}
}

// apply is inlined, and so calls f directly, as a user's loop would.
func apply(dst, x []float64, f func(float64) float64) {
	dst = dst[:len(x)]
	for i, x := range x {
		dst[i] = f(x)
	}
}

func sigmoid(x float64) float64  { return 1 / (1 + math.Exp(-x)) }
func softplus(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }

func (f Elementary) operands(n int) (dst, x []float64) {
	random, v := rand.New(rand.NewPCG(1, 2)), vec.Alloc(2, n)
	for i := range v[1] {
		v[1][i] = f.lo + (f.hi-f.lo)*random.Float64()
	}
	return v[0], v[1]
}

// Time returns the least nanoseconds of each evaluator on n elements, a multiple of 8.
func (f Elementary) Time(each time.Duration, n int, evaluators ...Evaluator) []float64 {
	dst, x := f.operands(n)
	var loops []Loop
	for _, e := range evaluators {
		loops = append(loops, func(reps int) { e.run(reps, dst, x) })
	}
	return Fastest(each, loops...)
}

// ElementwiseSizes are the lengths at which the elementwise kernels are timed.
var ElementwiseSizes = []int{48, 1000}

// elementwiseTrials set Exp and Log beside a loop over package math, and beside SLEEF's functions of 1 ulp.
func elementwiseTrials(each time.Duration) (trials []trial) {
	floors := map[string]floor{"math": {3, 0}, "sleef-u10": {0.8, 0}}
	for _, f := range Elementaries {
		if f.Name != "Exp" && f.Name != "Log" {
			continue
		}
		evaluators := slices.DeleteFunc(f.Evaluators(), func(e Evaluator) bool { return e.Missing != "" })
		for _, peer := range evaluators {
			least, ok := floors[peer.Name]
			if !ok {
				continue
			}
			name := strings.ToLower(f.Name) + "/" + strings.TrimSuffix(peer.Name, "-u10")
			for _, n := range ElementwiseSizes {
				trials = append(trials, trial{Ratio{Comparison: name, N: n, Target: least.at(n)}, func() (float64, float64, error) {
					times := f.Time(each, n, evaluators[0], peer)
					return times[0], times[1], nil
				}})
			}
		}
	}
	return trials
}

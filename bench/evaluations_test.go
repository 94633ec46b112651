package bench_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/hybridcg/hybridcg/bench"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// These tests count evaluations, which do not depend on the machine's speed.
// With -v they print the figures of docs/evaluations.md.

var (
	byDefault = bench.WithSettings("default", solver.Settings{})
	noMemory  = bench.WithSettings("memory=off", solver.Settings{Memory: -1})
	noScale   = bench.WithSettings("scale=off", solver.Settings{Scaling: solver.ScalingOff})
	scaled    = bench.WithSettings("scale only", solver.Settings{Memory: -1, Scaling: solver.ScalingOn})
)

func TestEvaluationsBesideLBFGSB(t *testing.T) {
	cases := suite(t, "peers")
	lbfgsb := recorded(t, cases, "peers.csv", "solver", "scipy-lbfgsb")
	long := slices.Clone(lbfgsb)
	for i := range long {
		long[i].Solved = long[i].Solved && long[i].Evaluations > 100
	}
	// The four runs on sine and fletcbv3 are chaotic: other rounding can change whether they end in time.
	// With the scale alone, fletcher and genrose need more iterations than they have at n = 1200.
	mostSolved := 135
	if runtime.GOARCH == "amd64" && vec.Active != vec.Unfused && !fusesScalars() {
		mostSolved = 136
	}
	for _, c := range []struct {
		method           bench.Method
		solved           int
		ratio, longRatio float64
	}{{byDefault, mostSolved, 0.65, 0.3}, {noMemory, 134, 1.05, 0.85}, {scaled, 133, 0.8, 0.3}} {
		runs := runAll(t, cases, c.method)
		t.Logf("%-10s solves %d of %d at %.2f of L-BFGS-B's evaluations, and %.2f where that needs over 100",
			c.method.Name, solved(runs), len(cases), ratio(runs, lbfgsb), ratio(runs, long))
		if solved(runs) < c.solved || !(ratio(runs, lbfgsb) <= c.ratio && ratio(runs, long) <= c.longRatio) {
			t.Errorf("%s: want at least %d, at most %v and %v", c.method.Name, c.solved, c.ratio, c.longRatio)
		}
	}
}

var nearOne = 1 + 0x1p-30

// fusesScalars reports whether the compiler fuses a·b + c in plain Go, as with GOAMD64=v3.
func fusesScalars() bool { return nearOne*nearOne-1 != 0x1p-29 }

func TestEvaluationsBesideGonum(t *testing.T) {
	for _, name := range []string{"gonum", "fits", "fits-heldout", "large", "large-heldout"} {
		cases := suite(t, name)
		lbfgs, cg, bisecting := runAll(t, cases, bench.GonumLBFGS()), runAll(t, cases, bench.GonumCG()), runAll(t, cases, defaultLBFGS)
		t.Logf("%s: of %d, gonum's LBFGS solves %d (%d with bisection), and its CG %d", name, len(cases), solved(lbfgs), solved(bisecting), solved(cg))
		for _, method := range []bench.Method{byDefault, scaled, noMemory} {
			runs := runAll(t, cases, method)
			t.Logf("  %-10s solves %d at %.2f of LBFGS's evaluations (%.2f with bisection)", method.Name, solved(runs), ratio(runs, lbfgs), ratio(runs, bisecting))
			if method.Name == byDefault.Name && !(solved(runs) == len(cases) && ratio(runs, lbfgs) <= 1.05) {
				t.Errorf("%s: want every case solved, at no more than 1.05", name)
			}
		}
	}
}

func TestEvaluationsOnRawColumns(t *testing.T) {
	cases := suite(t, "raw")
	runs, unscaled := runAll(t, cases, byDefault), runAll(t, cases, noScale)
	t.Logf("of %d, the default solves %d, and %d with no scale. Evaluations: %.2f", len(cases), solved(runs), solved(unscaled), ratio(runs, unscaled))
	if solved(runs) < len(cases) || !(ratio(runs, unscaled) <= 0.5) {
		t.Error("want every case solved, at no more than 0.5")
	}
}

func TestEvaluationsWhenWellScaled(t *testing.T) {
	cases := wellScaled()
	runs := runAll(t, cases, byDefault)
	for _, other := range []bench.Method{noMemory, noScale} {
		others := runAll(t, cases, other)
		t.Logf("the default solves %d of %d at %.2f of the evaluations of %s", solved(runs), len(cases), ratio(runs, others), other.Name)
		if solved(runs) < len(cases) || !(ratio(runs, others) <= 1.1) {
			t.Errorf("want every case solved, at no more than 1.1")
		}
	}
}

func TestEvaluationsWithBounds(t *testing.T) {
	cases := suite(t, "bounded")
	runs := runAll(t, cases, byDefault)
	for _, memory := range []string{"5", "10", "20"} {
		lbfgsb := recorded(t, cases, "lbfgsb.csv", "memory", memory)
		t.Logf("the default solves %d of %d; L-BFGS-B with %s steps solves %d. Evaluations: %.2f",
			solved(runs), len(cases), memory, solved(lbfgsb), ratio(runs, lbfgsb))
		if solved(runs) < len(cases) || !(ratio(runs, lbfgsb) <= 0.95) {
			t.Errorf("want every case solved, at no more than 0.95")
		}
		for i, r := range runs {
			if !(r.F <= lbfgsb[i].F+1e-6*math.Abs(lbfgsb[i].F)) {
				t.Errorf("%s, n = %d: f = %v, but L-BFGS-B reaches %v", r.Problem, r.N, r.F, lbfgsb[i].F)
			}
		}
	}
}

// defaultLBFGS has gonum's own line search, which needs more evaluations but solves more.
var defaultLBFGS = bench.GonumMethod("bisection", func() optimize.Method { return &optimize.LBFGS{GradStopThreshold: math.NaN()} })

func runAll(t *testing.T, cases []problems.Case, method bench.Method) bench.Results {
	runs, err := bench.Experiment{Cases: cases, Methods: []bench.Method{method}}.Run(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

func solved(runs bench.Results) (count int) {
	for _, r := range runs {
		if r.Solved {
			count++
		}
	}
	return count
}

// ratio is the geometric mean of ours over theirs, on the cases that both solve.
func ratio(ours, theirs bench.Results) float64 {
	var sum, count float64
	for i := range ours {
		if ours[i].Solved && theirs[i].Solved {
			sum, count = sum+math.Log(float64(ours[i].Evaluations)/float64(theirs[i].Evaluations)), count+1
		}
	}
	return math.Exp(sum / count)
}

// recorded returns another solver's runs, in the order of the cases: the rows of a table that have the name in the given column.
func recorded(t *testing.T, cases []problems.Case, table, column, name string) (runs bench.Results) {
	file, err := os.Open("../problems/testdata/" + table)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	field := func(row []string, column string) string { return row[slices.Index(rows[0], column)] }
	for _, c := range cases {
		i := slices.IndexFunc(rows, func(row []string) bool {
			return field(row, "problem") == c.Name && field(row, "n") == strconv.Itoa(c.N) && field(row, column) == name
		})
		if i < 0 {
			t.Fatalf("no run of %s on %s", name, c.Name)
		}
		evaluations, err := strconv.Atoi(field(rows[i], "evaluations"))
		if err != nil {
			t.Fatal(err)
		}
		run := bench.Run{Solved: field(rows[i], "solved") == "1", Evaluations: evaluations}
		if slices.Contains(rows[0], "f") {
			if run.F, err = strconv.ParseFloat(field(rows[i], "f"), 64); err != nil {
				t.Fatal(err)
			}
		}
		runs = append(runs, run)
	}
	return runs
}

func suite(t *testing.T, name string) []problems.Case {
	if testing.Short() {
		t.Skip("too long for -short")
	}
	if name == "gonum" {
		return gonumSuite()
	}
	cases, err := problems.Suite(name)
	if err != nil {
		t.Fatal(err)
	}
	return cases
}

// gonumSuite holds each of gonum's functions that has a gradient and minima, from its standard start.
func gonumSuite() (cases []problems.Case) {
	add := func(f interface {
		Func(x []float64) float64
		Grad(grad, x []float64)
	}, start ...float64) {
		cases = append(cases, problems.Case{
			Name: fmt.Sprintf("%T", f), N: len(start), X0: func() []float64 { return slices.Clone(start) },
			Eval: func(grad, x []float64) float64 {
				f.Grad(grad, x)
				return f.Func(x)
			},
		})
	}
	add(functions.Beale{}, 1, 1)
	add(functions.BiggsEXP2{}, 1, 2)
	add(functions.BiggsEXP3{}, 1, 2, 1)
	add(functions.BiggsEXP4{}, 1, 2, 1, 1)
	add(functions.BiggsEXP5{}, 1, 2, 1, 1, 1)
	add(functions.BiggsEXP6{}, 1, 2, 1, 1, 1, 1)
	add(functions.Box3D{}, 0, 10, 20)
	add(functions.BrownBadlyScaled{}, 1, 1)
	add(functions.BrownAndDennis{}, 25, 5, -5, -1)
	add(functions.ExtendedPowellSingular{}, 3, -1, 0, 3)
	add(functions.ExtendedPowellSingular{}, 3, -1, 0, 3, 3, -1, 0, 3)
	add(functions.ExtendedRosenbrock{}, -1.2, 1)
	add(functions.ExtendedRosenbrock{}, slices.Repeat([]float64{-1.2, 1}, 5)...)
	add(functions.Gaussian{}, 0.4, 1, 0)
	add(functions.GulfResearchAndDevelopment{}, 5, 2.5, 0.15)
	add(functions.HelicalValley{}, -1, 0, 0)
	add(functions.PenaltyI{}, 1, 2, 3, 4)
	add(functions.PenaltyI{}, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
	add(functions.PenaltyII{}, slices.Repeat([]float64{0.5}, 4)...)
	add(functions.PenaltyII{}, slices.Repeat([]float64{0.5}, 10)...)
	add(functions.PowellBadlyScaled{}, 0, 1)
	add(functions.Sphere{}, 1, 2, 3)
	add(functions.Trigonometric{}, slices.Repeat([]float64{0.1}, 10)...)
	add(functions.VariablyDimensioned{}, 0.75, 0.5, 0.25, 0)
	add(functions.VariablyDimensioned{}, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0)
	add(functions.Watson{}, make([]float64, 6)...)
	add(functions.Watson{}, make([]float64, 9)...)
	add(functions.Watson{}, make([]float64, 12)...)
	add(functions.Wood{}, -3, -1, -3, -1)
	return cases
}

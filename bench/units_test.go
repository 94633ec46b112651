package bench_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// With -v these tests print their rates, and every case that is not right.

// plainTestEvaluations is the geometric mean over the small cases, in their own units, of a solver
// that stops at ‖g‖∞ ≤ 10⁻⁶ and verifies nothing: commit d5452bc with the zero Settings.
const plainTestEvaluations = 22.7

func TestSmallProblemsInAnyUnits(t *testing.T) {
	cases, draws := distinctCases(t, 1, 50), 3
	if testing.Short() {
		draws = 1
	}
	own := solveInUnits(cases, 1, ownUnits)
	for _, c := range []struct {
		name                 string
		all                  verdicts
		leastRight, mostCost float64
	}{
		{"own", own, 0.97, 1.3},
		{"random", solveInUnits(cases, draws, separateUnits), 0.97, 1.75},
		{"origins", solveInUnits(cases, draws, movedOrigins), 0.95, 2.25},
	} {
		t.Run(c.name, func(t *testing.T) {
			c.all.check(t, own, c.leastRight, 0.01)
			cost := c.all.meanEvaluations() / plainTestEvaluations
			t.Logf("all solves take %.2f of the plain test's evaluations", cost)
			if !(cost <= c.mostCost) {
				t.Errorf("want at most %v", c.mostCost)
			}
		})
	}
}

// Beyond n = 50 the Newton decrement is only bounded from below, so more successes are false.
func TestLargerProblemsInFourGroupsOfUnits(t *testing.T) {
	cases := distinctCases(t, 51, 120)
	if testing.Short() {
		cases = everyNth(cases, 3)
	}
	solveInUnits(cases, 1, groupedUnits).check(t, solveInUnits(cases, 1, ownUnits), 0.85, 0.05)
}

// distinctCases returns every suite's cases with least ≤ n ≤ most, each once.
func distinctCases(t *testing.T, least, most int) (cases []problems.Case) {
	seen := map[string]bool{}
	for _, name := range problems.SuiteNames() {
		all, err := problems.Suite(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range all {
			if label := caseLabel(c); least <= c.N && c.N <= most && !seen[label] {
				seen[label], cases = true, append(cases, c)
			}
		}
	}
	return cases
}

func caseLabel(c problems.Case) string {
	return fmt.Sprintf("%s (n = %d, start %s, bounded %t)", c.Name, c.N, c.Start, c.Lower != nil || c.Upper != nil)
}

func everyNth(cases []problems.Case, n int) (sample []problems.Case) {
	for i := 0; i < len(cases); i += n {
		sample = append(sample, cases[i])
	}
	return sample
}

// units turn a problem's own variables u into xᵢ = (uᵢ + originᵢ)·scaleᵢ, and multiply its value by f.
type units struct {
	f             float64
	scale, origin []float64
}

func ownUnits(_ *rand.Rand, n int) units {
	return units{1, slices.Repeat([]float64{1}, n), make([]float64, n)}
}

func randomUnit(r *rand.Rand) float64 { return math.Pow(10, 18*r.Float64()-9) }

func separateUnits(r *rand.Rand, n int) units {
	u := ownUnits(r, n)
	u.f = randomUnit(r)
	for i := range u.scale {
		u.scale[i] = randomUnit(r)
	}
	return u
}

// movedOrigins also moves every origin, either way, by between 1 and 10⁵.
func movedOrigins(r *rand.Rand, n int) units {
	u := separateUnits(r, n)
	for i := range u.origin {
		u.origin[i] = math.Copysign(math.Pow(10, 5*r.Float64()), r.NormFloat64())
	}
	return u
}

func groupedUnits(r *rand.Rand, n int) units {
	u, groups := ownUnits(r, n), separateUnits(r, 4)
	u.f = groups.f
	for i := range u.scale {
		u.scale[i] = groups.scale[r.IntN(4)]
	}
	return u
}

// convert returns a point or a bound in these units. Nil stays nil.
func (u units) convert(own []float64) []float64 {
	x := slices.Clone(own)
	for i := range x {
		x[i] = (x[i] + u.origin[i]) * u.scale[i]
	}
	return x
}

// solve minimises c in these units with the zero Settings, and returns the answer in its own.
func (u units) solve(c problems.Case) (answer []float64, evaluations int, err error) {
	own := make([]float64, c.N)
	restore := func(x []float64) []float64 {
		for i := range x {
			own[i] = x[i]/u.scale[i] - u.origin[i]
			if c.Lower != nil { // rounding may have crossed a bound
				own[i] = max(own[i], c.Lower[i])
			}
			if c.Upper != nil {
				own[i] = min(own[i], c.Upper[i])
			}
		}
		return own
	}
	x := u.convert(c.X0())
	result, err := solver.Minimize(context.Background(), func(grad, x []float64) float64 {
		f := c.Eval(grad, restore(x))
		for i := range grad {
			grad[i] *= u.f / u.scale[i]
		}
		return f * u.f
	}, x, solver.Settings{Lower: u.convert(c.Lower), Upper: u.convert(c.Upper)})
	return restore(x), result.Evaluations, err
}

// judge reports whether x is a minimum: a solve from it in the problem's own units lowers f by no more than 10⁻⁶|f| + 10⁻⁸.
// That solve is given a tolerance that it cannot meet, so it does not rest on the test of success that is on trial here,
// and the lowest value that it evaluates counts, whatever it returns.
func judge(c problems.Case, x []float64) (f, gain float64, minimum bool) {
	f = c.Eval(make([]float64, c.N), x)
	lowest := f
	_, _ = solver.Minimize(context.Background(), func(grad, x []float64) float64 {
		value := c.Eval(grad, x)
		if value < lowest {
			lowest = value
		}
		return value
	}, slices.Clone(x), solver.Settings{Lower: c.Lower, Upper: c.Upper, GradTol: 1e-300, MaxEvaluations: 300})
	return f, f - lowest, f-lowest <= 1e-6*math.Abs(f)+1e-8
}

// A verdict is on one solve. It is right if it has returned nil at a minimum.
type verdict struct {
	index, evaluations int
	success, minimum   bool
	description        string
}

func (v verdict) right() bool { return v.success && v.minimum }

type verdicts []verdict

func solveInUnits(cases []problems.Case, draws int, draw func(r *rand.Rand, n int) units) (all verdicts) {
	for i, c := range cases {
		for seed := range uint64(draws) {
			x, evaluations, err := draw(rand.New(rand.NewPCG(uint64(i), seed)), c.N).solve(c)
			f, gain, minimum := judge(c, x)
			all = append(all, verdict{i, evaluations, err == nil, minimum,
				fmt.Sprintf("%s, draw %d: f = %.8g with %.2g to gain after %d evaluations: %.60v", caseLabel(c), seed, f, gain, evaluations, err)})
		}
	}
	return all
}

// meanEvaluations is the geometric mean, failures included.
func (all verdicts) meanEvaluations() float64 {
	var logs float64
	for _, v := range all {
		logs += math.Log(float64(v.evaluations))
	}
	return math.Exp(logs / float64(len(all)))
}

// check bounds the shares of right answers and of false successes. It logs the evaluations over those
// in the problems' own units, as a geometric mean over the cases that are right in both.
func (all verdicts) check(t *testing.T, own verdicts, leastRight, mostFalse float64) {
	t.Helper()
	var right, falseSuccesses, compared, logs float64
	for _, v := range all {
		if !v.right() {
			t.Log(v.description)
			if v.success {
				falseSuccesses++
			}
			continue
		}
		right++
		if base := own[v.index]; base.right() {
			compared, logs = compared+1, logs+math.Log(float64(v.evaluations)/float64(base.evaluations))
		}
	}
	total, cost := float64(len(all)), math.Exp(logs/compared)
	t.Logf("of %v solves, %.1f%% are right and %.1f%% false successes, at %.2f of the evaluations in their own units",
		total, 100*right/total, 100*falseSuccesses/total, cost)
	var slack float64
	if testing.Short() { // other rounding changes a few verdicts, which weigh more in a sample
		slack = 2
	}
	if right+slack < leastRight*total || falseSuccesses-slack > mostFalse*total {
		t.Errorf("want at least %.0f%% right and at most %.0f%% false", 100*leastRight, 100*mostFalse)
	}
}

package bench

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// workedTable has iterations for the methods A, B and C; a negative count is a failure.
//
//	case       A    B    C    ratios
//	plain      10   20   40   1, 2, 4
//	tie        5    5    15   1, 1, 3
//	failure    (1)  30   45   –, 1, 1.5    a failed run is never the best
//	zero       0    0    2    1, 1, 2      0 counts as 1
//	hopeless   (9)  (9)  (9)  –, –, –      stays in the denominator
//	apart      1    7    7    left out: A ends at a higher minimum
//	partial    3              left out: B and C have not run
func workedTable() (results Results) {
	for _, c := range []struct {
		name       string
		iterations []int
		f          [3]float64
	}{
		{"plain", []int{10, 20, 40}, [3]float64{0, 9e-4, 0}},
		{"tie", []int{5, 5, 15}, [3]float64{1e12, 1e12 + 1, 1e12}},
		{"failure", []int{-1, 30, 45}, [3]float64{-50, 0, 0}},
		{"zero", []int{0, 0, 2}, [3]float64{}},
		{"hopeless", []int{-9, -9, -9}, [3]float64{math.NaN(), 1, 2}},
		{"apart", []int{1, 7, 7}, [3]float64{2e-3, 0, 0}},
		{"partial", []int{3}, [3]float64{}},
	} {
		for m, count := range c.iterations {
			results = append(results, Run{
				Problem: c.name, Method: "ABC"[m : m+1], Solved: count >= 0, F: c.f[m],
				Iterations: max(count, -count), Evaluations: 3 - m, Seconds: float64(m),
			})
		}
	}
	return results
}

func TestProfileOfTheWorkedTable(t *testing.T) {
	for _, c := range []struct {
		cost    Cost
		tau     float64
		a, b, c float64 // out of 5
	}{
		{Iterations, 0.9, 0, 0, 0},
		{Iterations, 1, 3, 3, 0},
		{Iterations, 1.5, 3, 3, 1},
		{Iterations, 1.99, 3, 3, 1},
		{Iterations, 2, 3, 4, 2},
		{Iterations, 3, 3, 4, 3},
		{Iterations, 4, 3, 4, 4},
		{Iterations, math.Inf(1), 3, 4, 4},
		{Evaluations, 1, 0, 0, 4},
		{Evaluations, 2, 0, 4, 4},
		{Time, 1, 3, 1, 0}, // A takes no time at all
	} {
		want := map[string]float64{"A": c.a / 5, "B": c.b / 5, "C": c.c / 5}
		if got := workedTable().Profile(c.cost, c.tau); !maps.Equal(got, want) {
			t.Errorf("%s at τ = %g: got %v, want %v", costNames[c.cost], c.tau, got, want)
		}
	}
}

func TestCurveStepsAtEachRatio(t *testing.T) {
	lines := tabulate(workedTable()).sameMinimum().chart(Iterations)
	c := lines.Series[2]
	if !slices.Equal(c.X, []float64{1, 1.5, 2, 3, 4, lines.X.Max}) || !slices.Equal(c.Y, []float64{0, 0.2, 0.4, 0.6, 0.8, 0.8}) {
		t.Errorf("C's curve is %v", c)
	}
}

func TestSummaryOfTheWorkedTable(t *testing.T) {
	const want = `method solved higher-f iterations evaluations seconds best-iter best-eval best-time
		A 4/6 1 15 9 0.000 60% 0% 60%
		B 5/6 0 25 6 3.000 60% 0% 20%
		C 5/6 0 57 3 6.000 0% 80% 0%
		Cases that end at different minima, left out of the profiles and best-*: 1
		Cases that all methods solve at one minimum, summed in the totals: 3`
	if got := workedTable().Summary(); !slices.Equal(strings.Fields(got), strings.Fields(want)) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPlotWithNothingToShow(t *testing.T) {
	for _, results := range []Results{nil, {{Problem: "unsolved", Method: "A"}}} {
		dir := filepath.Join(t.TempDir(), "new")
		if err := results.Plot(dir); err != nil {
			t.Fatal(err)
		}
		if files, _ := os.ReadDir(dir); len(files) != 6 {
			t.Errorf("got %v, want three profiles in two formats", files)
		}
	}
}

package progress

import (
	"math"
	"testing"
)

func begin(t Tolerances, start Point) *Monitor {
	m := &Monitor{Tolerances: t}
	m.Reset(false)
	m.See(start)
	m.Begin(start, 2)
	return m
}

var plain = Tolerances{Grad: 1e-6}

func TestBestIsTheFlattestOfTheLowest(t *testing.T) {
	m := begin(plain, Point{F: 10, Norm: 1})
	for _, c := range []struct {
		Point
		best bool
	}{
		{Point{F: 1, Norm: 5}, true},
		{Point{F: 2, Norm: 0}, false},
		{Point{F: 1 + 1e-14, Norm: 3}, true},
		{Point{F: 1 - 1e-14, Norm: 4}, false},
		{Point{F: 1 - 1e-9, Norm: 9}, true},
	} {
		if best := m.See(c.Point); best != c.best || best && m.Best != c.Point {
			t.Errorf("%+v: best %t, and Best is %+v", c.Point, best, m.Best)
		}
	}
}

func TestSuccessNeedsEvidenceOfNoise(t *testing.T) {
	m, flat := begin(plain, Point{F: 4e12, Norm: 1e15}), Point{F: -2.5 + 1e-7}
	m.See(Point{F: -2.5, Norm: 1})
	if m.Solved(flat) != Going {
		t.Error("solved above a lower point")
	}
	if m.LearnNoise(1e-6, -2.5); m.Solved(flat) != GradTolMet {
		t.Error("not solved within the noise")
	}
	if flat.Inferred = true; m.Solved(flat) != Going {
		t.Error("solved without an evaluation")
	}
	m.See(Point{F: -3, Norm: 1})
	if m.Solved(Point{F: -3 + 1e-7}) != Going {
		t.Error("the evidence outlived a great fall of f")
	}
	if m.LearnNoise(1e-6, -2.5); m.Solved(Point{F: -3 + 1e-7}) != Going {
		t.Error("evidence from far above counted")
	}
}

func TestTolerances(t *testing.T) {
	start, p := Point{F: 10, Norm: 100, Leverage: 100}, Point{F: 2, Norm: 1e-3, Leverage: 8e-5}
	for want, tolerances := range map[Status]Tolerances{
		Going:            {Grad: 9e-4, RelGrad: 9e-6, ScaledGrad: 9e-6},
		GradTolMet:       {Grad: 1e-3},
		RelGradTolMet:    {RelGrad: 1.1e-5},
		ScaledGradTolMet: {ScaledGrad: 1.1e-5},
	} {
		if got := begin(tolerances, start).Solved(p); got != want {
			t.Errorf("%+v: status %d, want %d", tolerances, got, want)
		}
	}
}

func TestProvisionalTolerance(t *testing.T) {
	start := Point{F: 1e-12, Norm: 1e-7, Leverage: 1e-12}
	m := begin(Tolerances{Grad: 1e-6, Provisional: true}, start)
	if m.Solved(start) != Going || !m.Pass(start) || !m.Passed() {
		t.Fatal("a start in tiny units should pass, and not end the run")
	}
	if m.See(Point{F: 5e-13, Norm: 1e-5}) {
		t.Error("a point that fails the tolerance became Best")
	}
	if end := (Point{F: 1e-13, Norm: 1e-12, Leverage: 1e-17}); !m.See(end) || m.Solved(end) != GradTolMet {
		t.Error("a small scaled gradient should end the run")
	}
}

// course feeds a Monitor steps of the given cost, and returns how and after how many evaluations it gives up.
func course(cost int, step func(k float64) Move) (Status, int) {
	m := begin(plain, Point{F: 2, Norm: 1})
	for k := 1; k <= 1000; k++ {
		move := step(float64(k))
		move.Iterations, move.Evaluations, move.Length, move.Extent = k, 1+cost*k, 1, 1
		m.See(move.To)
		if status := m.Moved(&move); status != Going {
			return status, move.Evaluations
		}
	}
	return Going, 0
}

func TestGivingUp(t *testing.T) {
	creep := func(k float64) Point { return Point{F: 1 - 1e-9*k, Norm: 1} }
	for name, c := range map[string]struct {
		cost int
		step func(k float64) Move
		want Status
	}{
		"slow and smooth":    {2, func(k float64) Move { return Move{To: creep(k)} }, Going},
		"only ‖g‖ falls":     {2, func(k float64) Move { return Move{To: Point{F: 1, Norm: 1 / k}} }, Going},
		"rough, but gaining": {9, func(k float64) Move { return Move{To: Point{F: 1 / k, Norm: 1}, Rough: true} }, Going},
		"among kinks":        {2, func(k float64) Move { return Move{To: creep(k), Rough: true} }, NoProgress},
		"no record":          {1, func(float64) Move { return Move{To: creep(0)} }, NoProgress},
		"at a wall":          {20, func(k float64) Move { return Move{To: creep(k), Fallback: true, Trouble: Trouble{Blocked: true}} }, Walled},
		"a wrong gradient":   {20, func(k float64) Move { return Move{To: creep(k), Fallback: true, Trouble: Trouble{Contradicted: true}} }, SuspectGradient},
		"running away":       {2, func(k float64) Move { return Move{To: Point{F: -math.Pow(10, k), Norm: 1}} }, Unbounded},
	} {
		if got, evaluations := course(c.cost, c.step); got != c.want || evaluations > 200 {
			t.Errorf("%s: status %d after %d evaluations, want %d", name, got, evaluations, c.want)
		}
	}
}

func TestProbe(t *testing.T) {
	for name, c := range map[string]struct {
		values        []float64
		scatter, blur float64
		evaluations   int
		noisy         bool
		want          Status
	}{
		"exact":             {[]float64{1, 1}, 0, 0, 50, false, Going},
		"a jump":            {[]float64{1, 2, 2}, 0, 0, 50, false, Going},
		"a jump and noise":  {[]float64{2, 2 + 1e-5}, 0, 0, 50, false, Going},
		"coarse rounding":   {[]float64{1, 1.01, 1.01, 1}, 0, 0, 50, true, Going},
		"cut short":         {[]float64{9}, 0, 0, 50, false, Going},
		"a spike":           {[]float64{9, 1}, 0, 0, 50, false, Going},
		"noise in f":        {[]float64{1.01, 0.98}, 0.1, 0, 50, true, Going},
		"in g too":          {[]float64{1.01, 0.98}, 2, 0, 50, true, NoProgress},
		"in the slope":      {[]float64{1, 1}, 0.1, 0.5, 50, false, NoProgress},
		"soon after a gain": {[]float64{1.01, 0.98}, 2, 0, 5, true, Going},
	} {
		m, p := begin(plain, Point{F: 1, Norm: 1}), NewProbe(1, 1e13)
		for _, f := range c.values {
			p.Add(f, c.scatter, c.blur)
		}
		got := m.Probed(&p, c.evaluations)
		if level, _ := m.Noise(1); got != c.want || (level > 0.03) != c.noisy || m.Stagnating(c.evaluations) {
			t.Errorf("%s: status %d and noise %g", name, got, level)
		}
	}
}

func TestCircles(t *testing.T) {
	for gain, want := range map[float64]Status{0: NoProgress, 1: Going} {
		m, got := begin(plain, Point{F: 1, Norm: 1}), Going
		for k := 0.0; k < 20 && got == Going; k++ {
			m.See(Point{F: -k * gain, Norm: 1})
			got = m.Strayed(0.1 - k*gain)
		}
		if got != want {
			t.Errorf("gaining %g at each start: status %d", gain, got)
		}
	}
}

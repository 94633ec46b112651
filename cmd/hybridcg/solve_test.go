package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

func solveJSON(ctx context.Context, t *testing.T, status int, flags string) (r report) {
	t.Helper()
	out, _ := invoke(ctx, t, status, "solve -json "+flags)
	if err := json.Unmarshal([]byte(out), &r); err != nil {
		t.Fatalf("%v in %s", err, out)
	}
	return r
}

func TestSolvePrintsTheReport(t *testing.T) {
	out, _ := invoke(t.Context(), t, exitSuccess, "solve -n 1e3 ROSEX -rule hlshz")
	mustHold(t, out, "problem rosex n 1000 backend", "rule hLSHZ memory 0 outcome converged f", "gradient norm", "iterations", "evaluations", "time")
}

func TestSolveSaysWhenMemoryFormsTheDirections(t *testing.T) {
	out, _ := invoke(t.Context(), t, exitSuccess, "solve rosex -memory 5")
	mustHold(t, out, "directions from L-BFGS memory, which the rule at most corrects")
	r := solveJSON(t.Context(), t, exitSuccess, "rosex -memory 5")
	mustHold(t, out, fmt.Sprintf("in %d of %d iterations", r.Iterations-1, r.Iterations))

	out, _ = invoke(t.Context(), t, exitSuccess, "solve rosex -n 1e4")
	mustHold(t, out, "memory 8 directions from the rule; the run did not use its memory")
}

func TestScaleReachesTheSolver(t *testing.T) {
	cost := func(flags string) int {
		return solveJSON(t.Context(), t, exitSuccess, "raw-logistic -n 70 -tol 1e-2 "+flags).Evaluations
	}
	for scaled, plain := range map[string]string{"-rule hSH -scale ON": "-rule hSH", "-memory 3 -scale auto": "-memory 3 -scale off"} {
		if with, without := cost(scaled), cost(plain); with >= without {
			t.Errorf("%s takes %d evaluations, and %s only %d", scaled, with, plain, without)
		}
	}
}

// The minimum is L-BFGS-B's. At the start, bounds cut the gradient's largest component.
func TestSolveKeepsToTheBounds(t *testing.T) {
	if r := solveJSON(t.Context(), t, exitSuccess, "obstacle-b"); math.Abs(float64(r.F)-5.4346136632) > 1e-8 {
		t.Errorf("got %+v", r)
	}
	start := solveJSON(t.Context(), t, exitSuccess, "obstacle-b -tol 1e9")
	trace, _ := invoke(t.Context(), t, exitSuccess, "solve obstacle-b -trace")
	mustHold(t, trace, fmt.Sprintf("0 1 %.12e %.3e", start.F, start.GradNorm))
}

func TestSolveFindsEveryCaseThatCompareWrites(t *testing.T) {
	for _, suite := range problems.SuiteNames() {
		cases, err := problems.Suite(suite)
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range cases {
			if got, err := findCase(strings.ToUpper(want.Name), want.N); err != nil || got.Name != want.Name || got.N != want.N {
				t.Errorf("%s, n = %d: got %s, n = %d, %v", want.Name, want.N, got.Name, got.N, err)
			}
		}
	}
	if r := solveJSON(t.Context(), t, exitSuccess, "michaelis-menten"); r.N != 2 {
		t.Errorf("got %+v", r)
	}
}

func TestThePlotMarksModelSteps(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "tridia.svg")
	trace, _ := invoke(t.Context(), t, exitSuccess, "solve tridia -n 100 -memory off -trace -plot", picture)
	svg, _ := os.ReadFile(picture)
	mustHold(t, trace, "false")
	mustHold(t, string(svg), "after a model step")
}

func TestThePlotCountsWholeIterations(t *testing.T) {
	fraction := regexp.MustCompile(`>[0-9]+\.[0-9]*</text>`)
	for _, limit := range []string{"1", "3", "25"} {
		picture := filepath.Join(t.TempDir(), "tridia.svg")
		invoke(t.Context(), t, exitFailure, "solve tridia -n 1000 -rule FR -max-iterations "+limit+" -plot", picture)
		svg, _ := os.ReadFile(picture)
		mustHold(t, string(svg), ">0</text>", ">"+limit+"</text>")
		if label := fraction.Find(svg); label != nil {
			t.Errorf("%s iterations: the plot has the label %s", limit, label)
		}
	}
}

func TestEachHybridSolvesAsRuleAndAsProtocol(t *testing.T) {
	for _, hybrid := range []string{"hLSHZ", "HCDHZ", "hSSH1", "hSH", "hZACD", "PRP-HRM"} {
		for _, flag := range []string{"-rule ", "-protocol "} {
			r := solveJSON(t.Context(), t, exitSuccess, "rosex "+flag+strings.ToLower(hybrid))
			if !r.Converged || r.Rule != hybrid || r.GradNorm > 1e-6 || (r.Protocol == hybrid) != (flag == "-protocol ") {
				t.Errorf("%s%s: %+v", flag, hybrid, r)
			}
		}
	}
}

func TestFlagsReachTheSolver(t *testing.T) {
	for _, c := range []struct {
		flags  string
		status int
		holds  func(report) bool
	}{
		{"-n 10 -memory 4", exitSuccess, func(r report) bool { return r.Memory == 4 }},
		{"-n 10 -memory off", exitSuccess, func(r report) bool { return r.Memory == 0 }},
		{"-protocol hSH -rule HZ -memory 3", exitSuccess, func(r report) bool { return r.Memory == 3 && r.Rule == "HZ" && r.Norm == "2" }},
		{"-tol 1e3", exitSuccess, func(r report) bool { return r.Iterations == 0 }},
		{"-workers 2", exitSuccess, func(r report) bool { return r.Converged }},
		{"-max-iterations 3", exitFailure, func(r report) bool { return r.Iterations == 3 && r.Outcome == "iteration-limit" }},
		{"-max-evaluations 4", exitFailure, func(r report) bool { return r.Evaluations == 4 && r.Outcome == "evaluation-limit" }},
		{"-n 2e5 -timeout 1ns", exitFailure, func(r report) bool { return !r.Converged && r.Outcome == "timeout" }},
	} {
		if r := solveJSON(t.Context(), t, c.status, "rosex "+c.flags); !c.holds(r) {
			t.Errorf("%s: %+v", c.flags, r)
		}
	}
}

func TestJSONKeysAndNonFiniteValues(t *testing.T) {
	var out strings.Builder
	if err := (report{Protocol: "p", F: number(math.Inf(1)), GradNorm: number(math.NaN())}).writeJSON(&out); err != nil {
		t.Fatal(err)
	}
	const want = `{"problem":"","n":0,"backend":"","rule":"","protocol":"p","memory":0,"converged":false,"outcome":"",` +
		`"f":null,"grad_norm":null,"norm":"","iterations":0,"evaluations":0,"seconds":0,"memory_iterations":0}` + "\n"
	if out.String() != want {
		t.Errorf("got %s", &out)
	}
	if r := solveJSON(t.Context(), t, exitFailure, "pen2 -n 10000"); r.Outcome != "non-finite-start" {
		t.Errorf("got %+v", r)
	}
}

// interrupter cancels when a line of the trace begins with a given iteration.
type interrupter struct {
	iteration string
	cancel    context.CancelFunc
}

func (w interrupter) Write(line []byte) (int, error) {
	if strings.Fields(string(line))[0] == w.iteration {
		w.cancel()
	}
	return len(line), nil
}

func TestInterruptReportsTheBestPoint(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out strings.Builder
	status := run(ctx, strings.Fields("solve rosex -n 2 -json -trace"), &out, interrupter{"3", cancel})
	var r report
	err := json.Unmarshal([]byte(out.String()), &r)
	if err != nil || status != exitFailure || r.Outcome != "interrupted" || r.Iterations != 3 || !(0 < r.F && r.F < 24) {
		t.Errorf("status %d, %v: %s", status, err, &out)
	}
}

func TestTraceAndPlot(t *testing.T) {
	picture := filepath.Join(t.TempDir(), "rosex.svg")
	out, trace := invoke(t.Context(), t, exitSuccess, "solve rosex -n 2 -json -trace -plot", picture)
	var r report
	if err := json.Unmarshal([]byte(out), &r); err != nil {
		t.Fatal(err)
	}
	mustHold(t, trace, "iteration evaluations f grad_norm step beta evaluated 0 1 2.420000000000e+01 2.156e+02")
	if lines := strings.Count(trace, "\n"); lines != r.Iterations+2 {
		t.Errorf("the trace of %d iterations has %d lines", r.Iterations, lines)
	}
	svg, _ := os.ReadFile(picture)
	mustHold(t, string(svg), "on rosex, n = 2: converged", "tolerance, 1e-06")
}

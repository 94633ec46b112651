package main

// Scripts rely on what this file lists: all that releases 6f3cd37 and d5452bc took and wrote.
// Add to it, and take nothing out.

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// mustStartLines demands, for each start, a line that begins with its words. New columns may follow them.
func mustStartLines(t *testing.T, text string, starts ...string) {
	t.Helper()
	for _, start := range starts {
		words := strings.ReplaceAll(regexp.QuoteMeta(start), " ", " +")
		if !regexp.MustCompile(`(?m)^ *` + words + `([ ,]|$)`).MatchString(text) {
			t.Errorf("no line starts with %q in\n%s", start, text)
		}
	}
}

// The values are parsed in turn, up to the -h at the end.
func TestReleasedFlags(t *testing.T) {
	const stop = " -tol 1e-3 -max-iterations 1e3 -max-evaluations 1_000"
	for _, line := range []string{
		"solve -n 1e6 -rule HZ -protocol hSH -memory off -memory auto -memory -1 -memory 1000 -workers 2 -timeout 2m -json -trace -plot a.svg" + stop,
		"solve -scale on -scale off -scale auto -scale ON -memory 0",
		"compare -paper hSH -rules HZ -suite fits -gonum -max-n 10 -out results" + stop,
		"bench -max-n 1e3 -plot a.png",
		"list", "cpu",
	} {
		help, _ := invoke(t.Context(), t, 0, line+" -h")
		mustHold(t, help, "Usage: hybridcg "+strings.Fields(line)[0])
	}
	invoke(t.Context(), t, 1, "solve rosex -max-iterations 1")
	invoke(t.Context(), t, 2, "solve rosex -absent -h")
}

func TestReleasedJSON(t *testing.T) {
	out, _ := invoke(t.Context(), t, 0, "solve booth -protocol hSH -json")
	var values map[string]any
	if err := json.Unmarshal([]byte(out), &values); err != nil {
		t.Fatal(err)
	}
	for kind, keys := range map[string]string{
		"string":  "problem backend rule protocol outcome norm",
		"float64": "n memory f grad_norm iterations evaluations seconds",
		"bool":    "converged",
	} {
		for key := range strings.FieldsSeq(keys) {
			if got := fmt.Sprintf("%T", values[key]); got != kind {
				t.Errorf("%s is a %s, want a %s", key, got, kind)
			}
		}
	}
	outcomes := outcome(nil) + "\n" + outcome(os.ErrInvalid)
	for _, e := range endings {
		outcomes += "\n" + outcome(e.err)
	}
	mustStartLines(t, outcomes, "converged", "iteration-limit", "evaluation-limit", "no-progress", "unbounded",
		"non-finite-start", "suspect-gradient", "timeout", "interrupted", "failed")
}

func TestReleasedColumns(t *testing.T) {
	for line, starts := range map[string][]string{
		"solve booth -protocol hSH -trace": {
			"iteration evaluations f grad_norm step beta evaluated", "problem booth", "n 2", "backend", "rule hSH", "protocol hSH",
			"memory 0", "outcome converged", "f", "gradient norm", "iterations", "evaluations", "time",
		},
		"compare -suite fits -max-n 2 -rules default,default/memory=off,HZ/memory=3 -gonum": {
			"method solved higher-f iterations evaluations seconds best-iter best-eval best-time",
			"default", "default/memory=off", "HZ/memory=3", "gonum-CG", "gonum-LBFGS",
		},
		"compare -suite raw,bounded -max-n 5 -rules hSH/scale=on,default/memory=3/scale=off": {"hSH/scale=on", "default/memory=3/scale=off"},
		"solve booth": {"memory 4", "directions"},
		"bench -max-n 10": {
			"cpu", "backend", "comparison n ours-ns peer-ns ratio target",
			"iteration/gonum 2", "iteration/loop 2", "go/gonum 2", "own-time/gonum-cg 10", "solve/gonum 10",
		},
		"list rules":     {"RULE KIND"},
		"list protocols": {"PROTOCOL LINE SEARCH RESTART NORM ITERATIONS"},
		"list problems":  {"PROBLEM SIZES DEFAULT N"},
		"list suites":    {"SUITE CASES SIZES", "prphrm", "hssh1", "hsh", "peers", "fits", "fits-heldout", "large", "large-heldout", "raw", "bounded"},
		"cpu":            {"backend", "reason", "arithmetic"},
	} {
		out, _ := invoke(t.Context(), t, 0, line)
		mustStartLines(t, out, starts...)
		if strings.HasPrefix(line, "bench") { // these are measured, or named as skipped
			mustHold(t, out, "iteration/openblas", "iteration/bare", "avx2/avx512", "dot/openblas", "axpy/openblas", "suite/")
		}
	}
}

func TestReleasedFiles(t *testing.T) {
	dir := t.TempDir()
	invoke(t.Context(), t, 0, "compare -suite fits -max-n 2 -out", dir)
	for name := range strings.FieldsSeq(`profile-iterations.svg profile-evaluations.svg profile-time.svg
		profile-iterations.png profile-evaluations.png profile-time.png`) {
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			t.Error(err)
		}
	}
	runs, _ := os.ReadFile(filepath.Join(dir, "runs.csv"))
	mustStartLines(t, string(runs), "problem,n,start,method,solved,iterations,evaluations,seconds,f,grad_norm")
}

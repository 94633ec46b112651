package main

import (
	"context"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/kernels"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// invoke runs the words of line and then extra, which may hold spaces, and demands an exit status.
func invoke(ctx context.Context, t *testing.T, status int, line string, extra ...string) (stdout, stderr string) {
	t.Helper()
	var out, err strings.Builder
	if got := run(ctx, append(strings.Fields(line), extra...), &out, &err); got != status {
		t.Fatalf("hybridcg %s: exit status %d, want %d\n%s%s", line, got, status, &out, &err)
	}
	return out.String(), err.String()
}

// mustHold ignores the widths of columns.
func mustHold(t *testing.T, text string, parts ...string) {
	t.Helper()
	squeezed := strings.Join(strings.Fields(text), " ")
	for _, part := range parts {
		if !strings.Contains(squeezed, part) {
			t.Errorf("%q is missing from\n%s", part, text)
		}
	}
}

func TestMistakesGetTheValidChoices(t *testing.T) {
	for line, want := range map[string]string{
		"":                            "Usage",
		"slove":                       "solve, compare",
		"help slove":                  "solve, compare",
		"cpu now":                     `unexpected argument "now"`,
		"list things":                 "rules, protocols",
		"solve":                       "list problems",
		"solve rosex woods":           "one problem",
		"solve rosenbrok":             "rosex",
		"solve Rosenbrock":            "try rosex, or",
		"solve raw_logistic":          "try raw-logistic",
		"solve raw-logistic -n 9":     "n = 8, 30, 70",
		"solve rosex -n 7":            "n = 2, 4, 6",
		"solve rosex -n 0":            "from 1 to 200000000",
		"solve rosex -n 2.5":          "whole number",
		"solve rosex -n NaN":          "whole number",
		"solve rosex -n 1e12":         "from 1 to 200000000",
		"solve rosex -rule XY":        "hLSHZ",
		"solve rosex -protocol FR":    "PRP-HRM",
		"solve rosex -tol 0":          "positive",
		"solve rosex -tol NaN":        "positive",
		"solve rosex -memory lots":    "auto",
		"solve rosex -scale yes":      "on or off",
		"solve rosex -workers -1":     "from 1",
		"solve rosex -timeout 5":      "500ms",
		"solve rosex -plot a.gif":     ".svg or .png",
		"solve rosex -plot no/a.svg":  "no directory",
		"solve rosex -max-iterations": "needs an argument",
		"solve rosex -colour":         "help solve",
	} {
		stdout, stderr := invoke(t.Context(), t, exitMisuse, line)
		mustHold(t, stderr, want)
		if stdout != "" {
			t.Errorf("hybridcg %s printed %q", line, stdout)
		}
	}
}

func TestHelp(t *testing.T) {
	overview, _ := invoke(t.Context(), t, exitSuccess, "--help")
	for _, cmd := range commands {
		mustHold(t, overview, cmd.name+" "+cmd.summary)
		for _, line := range []string{"help " + cmd.name, strings.ToUpper(cmd.name) + " -h"} {
			help, _ := invoke(t.Context(), t, exitSuccess, line)
			mustHold(t, help, "Usage: hybridcg "+cmd.name)
		}
	}
	help, _ := invoke(t.Context(), t, exitSuccess, "help solve")
	mustHold(t, help, "at most 200000000")
}

func TestList(t *testing.T) {
	all, _ := invoke(t.Context(), t, exitSuccess, "list")
	mustHold(t, all, beta.Names()...)
	mustHold(t, all, problems.SuiteNames()...)
	mustHold(t, all, "PRP-HRM exact none 2 1000", "rosex n = 2, 4, 6, ... 1200", "prphrm 548")

	one, _ := invoke(t.Context(), t, exitSuccess, "list Problems")
	if lines := strings.Count(one, "\n"); lines != 1+len(problems.All())+len(families()) {
		t.Errorf("got %d lines, want a heading and the problems", lines)
	}
}

func TestCPU(t *testing.T) {
	out, _ := invoke(t.Context(), t, exitSuccess, "cpu")
	mustHold(t, out, "backend "+kernels.Active().String(), vec.Reason)
	mustHold(t, arithmetic(vec.Unfused), "unfused")
}

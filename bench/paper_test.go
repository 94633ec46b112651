package bench

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

func TestPapersAreValidExperiments(t *testing.T) {
	for name, want := range map[string]string{
		"hlshz":   "139 [hLSHZ LS HZ]",
		"HCDHZ":   "139 [HCDHZ HZ CD]",
		"HSSH1":   "93 [hSSH1 DY HS HZ]",
		"hSH":     "79 [hSH DY HS HZ]",
		"hSSH2":   "79 [hSH DY HS HZ]",
		"hZACD":   "139 [hZACD ZA CD]",
		"prp-hrm": "548 [PRP-HRM FR PRP HRM]",
	} {
		e := paper(t, name)
		var methods []string
		for _, m := range e.Methods {
			methods = append(methods, m.Name)
		}
		if got, err := fmt.Sprint(len(e.Cases), methods), e.validate(); got != want || err != nil {
			t.Errorf("%s: got %s and %v, want %s", name, got, err, want)
		}
	}
	if _, err := Paper("FR"); err == nil || !strings.Contains(err.Error(), "hZACD, PRP-HRM") {
		t.Errorf("got %v, want the valid names", err)
	}
}

func paper(t *testing.T, name string) Experiment {
	t.Helper()
	e, err := Paper(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// solvedCounts shares the cases between two goroutines.
func solvedCounts(t *testing.T, e Experiment) map[string]int {
	t.Helper()
	if testing.Short() {
		t.Skip("runs a paper's suite")
	}
	cases := make(chan problems.Case, len(e.Cases))
	for _, c := range e.Cases {
		cases <- c
	}
	close(cases)

	solved := map[string]int{}
	var lock sync.Mutex
	e.Progress = func(run Run) {
		lock.Lock()
		defer lock.Unlock()
		if run.Solved {
			solved[run.Method]++
		}
	}
	var workers sync.WaitGroup
	for range 2 {
		workers.Add(1)
		go func(e Experiment) {
			defer workers.Done()
			for c := range cases {
				e.Cases = []problems.Case{c}
				if _, err := e.Run(t.Context()); err != nil {
					t.Error(err)
				}
			}
		}(e)
	}
	workers.Wait()
	t.Log("solved:", solved)
	return solved
}

func TestPRPHRMSolvesMostOfItsSuite(t *testing.T) {
	solved := solvedCounts(t, paper(t, "PRP-HRM"))
	if solved["PRP-HRM"] < 532 || solved["PRP-HRM"] <= solved["PRP"] || solved["PRP"] <= solved["FR"] {
		t.Errorf("got %v, want PRP-HRM ≥ 532 and PRP-HRM > PRP > FR", solved)
	}
}

// hybridAlone drops the baselines, and the slowest cases, which then count as unsolved.
func hybridAlone(t *testing.T, name string) Experiment {
	t.Helper()
	e := paper(t, name)
	e.Methods = e.Methods[:1]
	e.Cases = slices.DeleteFunc(e.Cases, func(c problems.Case) bool {
		return c.Name == "sine" || c.N == 150_000 && slices.Contains([]string{"dixmaane", "dixmaanj", "dixmaank"}, c.Name)
	})
	return e
}

func TestHSSH1SolvesAsManyAsPublished(t *testing.T) {
	if solved := solvedCounts(t, hybridAlone(t, "hSSH1"))["hSSH1"]; solved < 78 {
		t.Errorf("hSSH1 solves %d of 93, want at least 78", solved)
	}
}

// The paper solves 76. Here 75 are solved, one of them a sine that this test drops: see docs/papers.md.
func TestHSHSolvesAllButTheDocumentedCases(t *testing.T) {
	if solved := solvedCounts(t, hybridAlone(t, "hSH"))["hSH"]; solved < 74 {
		t.Errorf("hSH solves %d of 79, want at least 74", solved)
	}
}

package problems_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

// readCSV returns the rows of a file in testdata, without the header.
func readCSV(t *testing.T, name string) [][]string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func number(t *testing.T, s string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(s, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func problem(t testing.TB, name string) problems.Problem {
	t.Helper()
	p, err := problems.ByName(name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func startOf(t testing.TB, p problems.Problem, n int) []float64 {
	t.Helper()
	x, err := p.Start(n)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func poisoned(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

func dot(x, y []float64) (sum float64) {
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

func suite(t testing.TB, name string) []problems.Case {
	t.Helper()
	cases, err := problems.Suite(name)
	if err != nil {
		t.Fatal(err)
	}
	return cases
}

func syntheticCases(t testing.TB) []problems.Case {
	t.Helper()
	return slices.Concat(suite(t, "fits"), suite(t, "fits-heldout"), suite(t, "large"), suite(t, "large-heldout"),
		suite(t, "raw"), suite(t, "bounded"))
}

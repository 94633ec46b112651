package bench_test

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"testing"

	"github.com/hybridcg/hybridcg/bench"
)

func TestAnyNameLeavesTheSVGWellFormed(t *testing.T) {
	var results bench.Results
	for _, name := range []string{"\x1b[1mbold", "nul\x00", "tab\tand\nline", "<a&b>", "\xff", "\uffff"} {
		results = append(results, bench.Run{Problem: "p", Method: name, Solved: true, Iterations: 1, Evaluations: 1, Seconds: 1})
	}
	dir := t.TempDir()
	if err := results.Plot(dir); err != nil {
		t.Fatal(err)
	}
	svg, _ := os.ReadFile(filepath.Join(dir, "profile-time.svg"))
	if err := xml.Unmarshal(svg, new(struct{})); err != nil {
		t.Error(err)
	}
}

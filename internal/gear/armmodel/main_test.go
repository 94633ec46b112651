package main

import (
	"os/exec"
	"regexp"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A model has no noise, so it can guard the generator as a timing could not.
func TestModelOfAnIteration(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program for arm64")
	}
	for _, tool := range []string{"qemu-aarch64", "llvm-mc" + string(debian), "llvm-mca" + string(debian)} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
	cost, err := model(regexp.MustCompile("^(Measure|Advance)$"), debian)
	if err != nil {
		t.Fatal(err)
	}
	both := cost["Measure"].plus(cost["Advance"])
	for core, units := range map[string]float64{"neoverse-n1": 2, "neoverse-v2": 4} {
		// For two elements the vector units take 12 operations and the data of 2 stores.
		least := 14.0 / 2 / units
		portable, neon := both[setting{core, vec.Go}], both[setting{core, vec.NEON}]
		if neon < 0.98*least || neon > 1.05*least || portable < 2.5*neon {
			t.Errorf("%s: neon takes %.2f cycles per element, its vector units need %.2f, and go takes %.2f", core, neon, least, portable)
		}
	}
}

func TestOnlyWhatRunsBetweenMarksIsKept(t *testing.T) {
	p := program{text: []byte("markaaaabbbb"), start: 0x100, mark: 0x100}
	var log string
	for _, address := range []string{"104", "100", "108", "104", "108", "100", "108", "100", "104", "100"} {
		log += "Trace 0: 0x7f00 [00000000/0000000000000" + address + "/00000001/00000201] main.f\n"
	}
	traces, err := p.between(log)
	same := func(got []byte, want string) bool { return string(got) == want }
	if want := []string{"bbbbaaaabbbb", "aaaa"}; err != nil || !slices.EqualFunc(traces, want, same) {
		t.Errorf("got %q and %v, want %q", traces, err, want)
	}
	if _, err := p.between("Trace 0: 0x7f00 [0/10c/1/1] main.f\n"); err == nil {
		t.Error("an address beyond the code is accepted")
	}
}

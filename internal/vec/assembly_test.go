package vec_test

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAssemblyKeepsTheConventions(t *testing.T) {
	var (
		vector       = regexp.MustCompile(`\b[XYZ]\d+\b`)
		framePointer = regexp.MustCompile(`\bBP\b`)
		upperBank    = regexp.MustCompile(`\b[XYZ](1[6-9]|[23]\d)\b`)
		onlyAVX512   = regexp.MustCompile(`\b[ZK]\d+\b|// Requires:.*AVX512`)
	)
	functions := strings.Split(read(t, "../../asm_amd64.s"), "\n// func ")[1:]
	if len(functions) < 2*len(table) {
		t.Fatalf("found only %d functions", len(functions))
	}
	for _, text := range functions {
		name, _, _ := strings.Cut(text, "(")
		if strings.HasSuffix(name, "AVX2") && onlyAVX512.MatchString(text) {
			t.Errorf("%s uses AVX-512", name)
		}
		if strings.Contains(text, "AVX512VL") || strings.Contains(text, "AVX512BW") || strings.Contains(text, "BMI") {
			t.Errorf("%s needs a feature that detect does not ask for", name)
		}
		var previous string
		for line := range strings.Lines(text) {
			line = strings.TrimSpace(line)
			switch {
			case line == "" || strings.HasPrefix(line, "//"):
				continue
			case line == "RET" && previous != "VZEROUPPER":
				t.Errorf("%s returns without VZEROUPPER", name)
			case framePointer.MatchString(line):
				t.Errorf("%s touches the frame pointer: %s", name, line)
			case upperBank.MatchString(line) && !strings.HasPrefix(name, "Tile"): // legacy SSE cannot reach them, and a tile needs all 32
				t.Errorf("%s uses a register that VZEROUPPER skips: %s", name, line)
			case line[0] != 'V' && vector.MatchString(line):
				t.Errorf("%s mixes in legacy SSE: %s", name, line)
			}
			previous = line
		}
		if previous != "RET" {
			t.Errorf("%s ends with %s", name, previous)
		}
	}
	if got := strings.Count(read(t, "../../stubs_amd64.go"), "//go:noescape"); got != len(functions) {
		t.Errorf("%d of %d stubs are noescape", got, len(functions))
	}
}

func TestARMAssemblyKeepsTheConventions(t *testing.T) {
	var (
		// The linker's, the platform's, the closure, the assembler's, g, the frame pointer and the link.
		reserved   = regexp.MustCompile(`\b(R1[678]|R18_PLATFORM|R2[6-9]|R30|g|LR)\b`)
		movesStack = regexp.MustCompile(`\bRSP$|\.[PW] .*RSP`)
		frame      = regexp.MustCompile(`NOSPLIT, \$(\d+)-`)
		spill      = regexp.MustCompile(`^FSTPQ .* (\d+)\(RSP\)$`)
	)
	functions := strings.Split(read(t, "../../asm_arm64.s"), "\n// func ")[1:]
	if len(functions) < len(table) {
		t.Fatalf("found only %d functions", len(functions))
	}
	for _, text := range functions {
		signature, body, _ := strings.Cut(text, "\n")
		name, _, _ := strings.Cut(signature, "(")
		size, _ := strconv.Atoi(frame.FindStringSubmatch(body)[1])
		for line := range strings.Lines(body) {
			line = strings.TrimSpace(line)
			if reserved.MatchString(line) || movesStack.MatchString(line) {
				t.Errorf("%s touches a register that is not its own: %s", name, line)
			}
			if parts := spill.FindStringSubmatch(line); parts != nil { // the locals follow the saved link
				if offset, _ := strconv.Atoi(parts[1]); offset < 8 || offset+32 > 8+size {
					t.Errorf("%s writes outside its frame of %d bytes: %s", name, size, line)
				}
			}
		}
		if !strings.HasSuffix(body, "\tRET\n") {
			t.Errorf("%s does not end with RET", name)
		}
	}
	if got := strings.Count(read(t, "../../stubs_arm64.go"), "//go:noescape"); got != len(functions) {
		t.Errorf("%d of %d stubs are noescape", got, len(functions))
	}
}

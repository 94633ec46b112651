package arm64

import (
	"encoding/binary"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"
)

func generated(t *testing.T) string {
	text, err := assembly()
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// The comment of a word is made from the names of its operands, and not from its bits.
func TestEachWordDecodesToItsComment(t *testing.T) {
	layout := regexp.MustCompile(`^\tWORD \$(0x[0-9a-f]{8}) // (.+)\n$`)
	words := 0
	for line := range strings.Lines(generated(t)) {
		if !strings.HasPrefix(line, "\tWORD") {
			continue
		}
		words++
		parts := layout.FindStringSubmatch(line)
		if parts == nil {
			t.Fatalf("%q is not a word with a comment", line)
		}
		word, _ := strconv.ParseUint(parts[1], 0, 32)
		inst, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, uint32(word)))
		if err != nil {
			t.Fatalf("%s: %v", parts[1], err)
		}
		// GoSyntax leaves the assembler's V off some vector instructions.
		got := "V" + strings.TrimPrefix(arm64asm.GoSyntax(inst, 0, nil, nil), "V")
		if got != parts[2] {
			t.Errorf("%s is %s, but %s was meant", parts[1], got, parts[2])
		}
	}
	if words == 0 {
		t.Error("found no words")
	}
}

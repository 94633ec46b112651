package arm64

import (
	"fmt"
	"slices"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// pairSize is in bytes.
const pairSize = 32

// appendTable lays out the constants of an interleaved kernel. Each fills a pair of
// registers, because a load that broadcasts would take a turn in the vector units.
func appendTable(file []byte, k *formula.Kernel) []byte {
	file = append(file, '\n')
	size := pairSize * len(k.Constants)
	for offset := 0; offset < size; offset += k.Elem.Size {
		file = fmt.Appendf(file, "DATA %s<>+%d(SB)/%d, $0x%016x\n", k.TableName(), offset, k.Elem.Size, k.Constants[offset/pairSize].Bits)
	}
	return fmt.Appendf(file, "GLOBL %s<>(SB), RODATA|NOPTR, $%d\n", k.TableName(), size)
}

// findTable points a register at the middle of the kernel's table, since a load of a
// pair reaches 1024 bytes either way.
func (s *sweep) findTable() {
	s.table = s.general.Take()
	s.emit("MOVD $%s<>+%d(SB), %v", s.k.TableName(), len(s.k.Constants)/2*pairSize, s.table)
}

func (e *element) loadConstant(c *formula.Node, to pair) {
	offset := (slices.Index(e.k.Constants, c) - len(e.k.Constants)/2) * pairSize
	e.load(e.registersFor(e.width)*neon.Size, e.table, offset, to[:]...)
}

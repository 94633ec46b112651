package golang

import (
	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/routine"
	"github.com/hybridcg/hybridcg/gen/text"
)

// tiles tells package matmul each instruction set's shape, and calls its tiles.
func tiles(arches []routine.Arch) *text.Source {
	var sets []routine.Set
	for _, arch := range arches {
		sets = append(sets, arch.Sets...)
	}
	s := text.NewSource("", "matmul", module, module+"/internal/abi", module+"/internal/vec")

	s.Line("\n// simdShape returns the rows of a SIMD backend's tile, and the bytes in each.")
	s.Line("func simdShape(backend vec.Backend) (rows, bytes int) {\nswitch backend {")
	for _, set := range sets {
		shape := formula.ShapeFor(set.Registers)
		s.Line("case vec.%s:\nreturn %d, %d", set.Name, shape.Rows, shape.Vectors*set.Size)
	}
	s.Line("}\nreturn 0, 0\n}")

	for _, t := range formula.Tiles {
		s.Line("\nfunc simd%s%s {\nswitch backend {", t.Name, routine.OfTile(t).Signature("backend vec.Backend"))
		for _, set := range sets {
			s.Line("case vec.%s:\nhybridcg.%s%[1]s(abi.Key{}, aPtr, bPtr, cPtr, m, n, k, aRow, aCol, bRow, bPanel, cRow, alpha, beta)", set.Name, t.Name)
		}
		s.Line("}\n}")
	}
	return s
}

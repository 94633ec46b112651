// Package golang emits the Go side of the kernels: their portable forms, the
// declarations of the assembly, and the checked entries that choose between them.
package golang

import (
	"github.com/hybridcg/hybridcg/gen/routine"
	"github.com/hybridcg/hybridcg/gen/text"
)

const module = "github.com/hybridcg/hybridcg"

// Files returns each generated Go file, by its path in the main module.
func Files(arches []routine.Arch) map[string]*text.Source {
	var sets []string
	for _, arch := range arches {
		for _, set := range arch.Sets {
			sets = append(sets, set.Name)
		}
	}
	files := map[string]*text.Source{
		"stubs_other.go":               absentStubs(arches),
		"internal/vec/dispatch_gen.go": dispatch(sets),
		"internal/vec/job_gen.go":      jobs(),
		"internal/vec/matrix_gen.go":   matrices(sets),
		"internal/vec/portable_gen.go": portable(),
		"internal/vec/trig_gen.go":     trigConstants(),
		"internal/few/few_gen.go":      few(),
		"internal/matmul/tile_gen.go":  tiles(arches),
	}
	for _, arch := range arches {
		files["stubs_"+arch.Name+".go"] = stubs(arch, arches)
	}
	return files
}

// Command gen writes hybridcg's kernels from the formulas in kernels.go and
// matrix.go: AVX-512 and AVX2 assembly through avo, portable Go, and the code that
// chooses between them. Run it as "go generate ./..." in the root of the repository.
package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

// root is the main module, as seen from this directory.
const root = ".."

func main() {
	files, err := generate()
	if err != nil {
		log.Fatal(err)
	}
	for path, text := range files {
		if err := os.WriteFile(filepath.Join(root, path), text, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// generate returns the text of every generated file, by its path from root.
func generate() (map[string][]byte, error) {
	asm, err := assembly()
	files := map[string][]byte{"asm_amd64.s": asm}
	for path, s := range map[string]*source{
		"stubs_amd64.go":               stubs(),
		"stubs_other.go":               absentStubs(),
		"internal/vec/dispatch_gen.go": dispatch(),
		"internal/vec/job_gen.go":      jobs(),
		"internal/vec/matrix_gen.go":   matrices(),
		"internal/vec/portable_gen.go": portable(),
	} {
		text, formatErr := s.formatted()
		files[path], err = text, errors.Join(err, formatErr)
	}
	return files, err
}

func assembly() ([]byte, error) {
	c := build.NewContext()
	c.ConstraintExpr(strings.ReplaceAll(simdTags, " && ", ","))
	for _, k := range kernels {
		for _, set := range isas {
			emitKernel(c, k, set)
		}
	}
	for _, mk := range matrixKernels {
		for _, set := range isas {
			emitMatrixKernel(c, mk, set)
		}
	}
	file, err := c.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "gen"}).Print(file)
}

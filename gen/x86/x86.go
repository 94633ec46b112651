// Package x86 emits the formulas as AVX-512 and AVX2 assembly, through avo.
package x86

import (
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/routine"
)

const goarch = "amd64"

// Arch describes amd64.
func Arch() routine.Arch {
	arch := routine.Arch{Name: goarch, Assembly: assembly}
	for _, set := range isas {
		arch.Sets = append(arch.Sets, routine.Set{Name: set.name, Registers: set.registers, Size: set.size})
	}
	return arch
}

func assembly() ([]byte, error) {
	c := build.NewContext()
	c.ConstraintExpr(strings.ReplaceAll(routine.Tags(goarch), " && ", ","))
	for _, k := range formula.Kernels {
		if k.TableName() != "" {
			emitTable(c, k)
		}
	}
	emitEach(c, formula.Kernels, emitKernel)
	emitEach(c, formula.MatrixKernels, emitMatrixKernel)
	emitEach(c, formula.Tiles, emitTile)
	file, err := c.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "gen"}).Print(file)
}

func emitEach[F any](c *build.Context, formulas []F, emit func(*build.Context, F, isa)) {
	for _, f := range formulas {
		for _, set := range isas {
			emit(c, f, set)
		}
	}
}

// begin opens the function that implements r for an instruction set.
func begin(c *build.Context, r routine.Routine, set isa) {
	c.Function(r.Name + set.name)
	c.Attributes(attr.NOSPLIT)
	c.SignatureExpr("func" + r.Signature(""))
}

package golang

import (
	"fmt"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/text"
)

func matrixParams(mk formula.MatrixKernel) string {
	return fmt.Sprintf("(a []%s, lda int, u, v []%s, alpha %[2]s)", mk.Storage.Name, mk.Elem.Name)
}

// matrices writes the checked entry of each matrix kernel, and its twin in Go.
func matrices(sets []string) *text.Source {
	s := text.NewSource("", "vec", "math", "unsafe", "", module, module+"/internal/abi", module+"/internal/race")
	for _, mk := range formula.MatrixKernels {
		matrixEntry(s, mk, sets)
		matrixTiled(s, mk)
		for _, backend := range goBackends {
			matrixTwin(s, mk, backend)
		}
	}
	return s
}

func matrixEntry(s *text.Source, mk formula.MatrixKernel, sets []string) {
	s.Line("\n// %s %s. A has len(u) rows of len(v) elements, lda apart.", mk.Name, mk.Doc)
	s.Line("// The output must not overlap an input.")
	s.Line("func (b Backend) %s%s {", mk.Name, matrixParams(mk))
	s.Line("m, n := len(u), len(v)")
	s.Line("if !HoldsMatrix(a, lda, m, n) || m*n > Block {")
	s.Line("b.%sTiled(a, lda, u, v, alpha)\nreturn\n}", unexported(mk.Name))

	p := mk.Pass(1)
	access := map[bool]string{false: "race.Read", true: "race.Write"}
	s.Line("for i := 0; race.Enabled && i < m; i++ {\n%s(a[i*lda:][:n])\n}", access[p.Writes(p.Rows[0])])
	s.Line("%s(u)\n%s(v)", access[len(p.Results) > 0], access[p.Writes(p.V)])

	s.Line("switch b {")
	for _, set := range sets {
		s.Line("case %s:\nhybridcg.%s%[1]s(abi.Key{}, unsafe.SliceData(a), unsafe.SliceData(u), unsafe.SliceData(v), lda, m, n, alpha)", set, mk.Name)
	}
	s.Line("case Go:\n%sGo(a, lda, u, v, alpha)\ndefault:\n%[1]sUnfused(a, lda, u, v, alpha)\n}\n}", unexported(mk.Name))
}

// matrixTiled keeps the loop over tiles apart, where it costs a small matrix nothing.
func matrixTiled(s *text.Source, mk formula.MatrixKernel) {
	s.Line("\nfunc (b Backend) %sTiled%s {", unexported(mk.Name), matrixParams(mk))
	s.Line("for t := range tiles(a, lda, len(u), len(v), %d) {", mk.Height)
	s.Line("b.%s(a[t.top*lda+t.left:], lda, u[t.top:t.bottom], v[t.left:t.right], alpha)\n}\n}", mk.Name)
}

// matrixTwin runs the passes in order.
func matrixTwin(s *text.Source, mk formula.MatrixKernel, backend string) {
	s.Line("\nfunc %s%s%s {\ni := 0", unexported(mk.Name), backend, matrixParams(mk))
	for _, p := range mk.Passes() {
		s.Line("for ; i+%d <= len(u); i += %[1]d {", len(p.Rows))
		args := text.List(text.Each("a[(i+{i})*lda:][:len(v)]", p.Rows), "v", text.Each("alpha*u[i+{i}]", p.Scalars))
		call := fmt.Sprintf("%s%s(%s)", unexported(p.Name), backend, args)
		if len(p.Results) > 0 {
			call = text.Each("{name}", p.Results) + " := " + call
		}
		s.Line("%s", call)
		for i, r := range p.Results {
			u := fmt.Sprintf("u[i+%d]", i)
			s.Line("%s = "+mulAddOf(backend, mk.Elem), u, "alpha", r.Name, u)
		}
		s.Line("}")
	}
	s.Line("}")
	for _, p := range mk.Passes() {
		portableKernel(s, p.Kernel, backend)
	}
}

package main

import "fmt"

const matrixParams = "(a []float64, lda int, u, v []float64, alpha float64)"

// matrices writes the checked entry of each matrix kernel, and its twin in Go.
func matrices() *source {
	s := newSource("", "vec", "math", "unsafe", "", module, module+"/internal/abi", module+"/internal/race")
	for _, mk := range matrixKernels {
		matrixEntry(s, mk)
		matrixTiled(s, mk)
		matrixTwin(s, mk)
	}
	return s
}

func matrixEntry(s *source, mk matrixKernel) {
	s.line("\n// %s %s. A has len(u) rows of len(v) elements, lda apart.", mk.name, mk.doc)
	s.line("// The output must not overlap an input. Unfused runs as Go.")
	s.line("func (b Backend) %s%s {", mk.name, matrixParams)
	s.line("m, n := len(u), len(v)")
	s.line("if !HoldsMatrix(a, lda, m, n) || m*n > Block {")
	s.line("b.%sTiled(a, lda, u, v, alpha)\nreturn\n}", unexported(mk.name))

	p := mk.pass(1)
	access := map[bool]string{false: "race.Read", true: "race.Write"}
	s.line("for i := 0; race.Enabled && i < m; i++ {\n%s(a[i*lda:][:n])\n}", access[p.writes(p.rows[0])])
	s.line("%s(u)\n%s(v)", access[len(p.results) > 0], access[p.writes(p.v)])

	s.line("switch b {")
	for _, set := range isas {
		s.line("case %s:\nhybridcg.%s%[1]s(abi.Key{}, unsafe.SliceData(a), unsafe.SliceData(u), unsafe.SliceData(v), lda, m, n, alpha)", set.name, mk.name)
	}
	s.line("default:\n%sGo(a, lda, u, v, alpha)\n}\n}", unexported(mk.name))
}

// matrixTiled keeps the loop over tiles apart, where it costs a small matrix nothing.
func matrixTiled(s *source, mk matrixKernel) {
	s.line("\nfunc (b Backend) %sTiled%s {", unexported(mk.name), matrixParams)
	s.line("for t := range tiles(a, lda, len(u), len(v), %d) {", mk.height)
	s.line("b.%s(a[t.top*lda+t.left:], lda, u[t.top:t.bottom], v[t.left:t.right], alpha)\n}\n}", mk.name)
}

// matrixTwin follows the order of a rowLoop.
func matrixTwin(s *source, mk matrixKernel) {
	s.line("\nfunc %sGo%s {\ni := 0", unexported(mk.name), matrixParams)
	for _, p := range mk.passes() {
		s.line("for ; i+%d <= len(u); i += %[1]d {", len(p.rows))
		args := list(each("a[(i+{i})*lda:][:len(v)]", p.rows), "v", each("alpha*u[i+{i}]", p.scalars))
		call := fmt.Sprintf("%sGo(%s)", p.unexported(), args)
		if len(p.results) > 0 {
			call = each("{name}", p.results) + " := " + call
		}
		s.line("%s", call)
		for i, r := range p.results {
			s.line("u[i+%d] = math.FMA(alpha, %s, u[i+%[1]d])", i, r.name)
		}
		s.line("}")
	}
	s.line("}")
	for _, p := range mk.passes() {
		portableKernel(s, p.kernel, "Go", fusedMulAdd)
	}
}

package main

// A routine is an assembly function, as the root package declares it.
type routine struct{ name, doc, signature string }

const keyParam = "_ abi.Key"

func routines() []routine {
	var all []routine
	for _, k := range kernels {
		for _, set := range isas {
			all = append(all, routine{k.name + set.name, k.doc, k.asmSignature(keyParam)})
		}
	}
	for _, mk := range matrixKernels {
		for _, set := range isas {
			all = append(all, routine{mk.name + set.name, mk.doc, mk.asmSignature(keyParam)})
		}
	}
	return all
}

// stubs declares the assembly.
func stubs() *source {
	s := newSource(simdTags, "hybridcg", module+"/internal/abi")
	for _, r := range routines() {
		s.line("\n// %s %s.\n//\n//go:noescape\nfunc %s%s", r.name, r.doc, r.name, r.signature)
	}
	return s
}

// absentStubs lets the dispatch compile in builds that have no assembly.
func absentStubs() *source {
	s := newSource("!("+simdTags+")", "hybridcg", module+"/internal/abi")
	s.line("\nconst absent = \"hybridcg: this build has no assembly\"")
	for _, r := range routines() {
		s.line("\n// %s is never called in this build.\nfunc %s%s { panic(absent) }", r.name, r.name, r.signature)
	}
	return s
}

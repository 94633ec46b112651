package golang

import (
	"slices"
	"strings"

	"github.com/hybridcg/hybridcg/gen/routine"
	"github.com/hybridcg/hybridcg/gen/text"
)

const keyParam = "_ abi.Key"

// stubs declares the assembly of one of the arches.
func stubs(arch routine.Arch, arches []routine.Arch) *text.Source {
	s := text.NewSource(routine.Tags(arch.Name), "hybridcg", module+"/internal/abi")
	for _, r := range routines(arch) {
		s.Line("\n// %s %s.\n//\n//go:noescape\nfunc %s%s", r.Name, r.Doc, r.Name, r.Signature(keyParam))
	}
	absent(s, slices.DeleteFunc(slices.Clone(arches), func(a routine.Arch) bool { return a.Name == arch.Name }))
	return s
}

// absentStubs serves the builds that have no assembly.
func absentStubs(arches []routine.Arch) *text.Source {
	var tags []string
	for _, arch := range arches {
		tags = append(tags, "!("+routine.Tags(arch.Name)+")")
	}
	s := text.NewSource(strings.Join(tags, " && "), "hybridcg", module+"/internal/abi")
	absent(s, arches)
	return s
}

// absent lets the dispatch compile in a build that lacks the assembly of the arches.
func absent(s *text.Source, arches []routine.Arch) {
	if len(arches) > 0 {
		s.Line("\nconst absent = \"hybridcg: this build has no assembly\"")
	}
	for _, arch := range arches {
		for _, r := range routines(arch) {
			s.Line("\n// %s is never called in this build.\nfunc %s%s { panic(absent) }", r.Name, r.Name, r.Signature(keyParam))
		}
	}
}

// routines lists the functions of an architecture under their full names.
func routines(arch routine.Arch) (all []routine.Routine) {
	for _, r := range routine.All() {
		for _, set := range arch.Sets {
			all = append(all, r)
			all[len(all)-1].Name += set.Name
		}
	}
	return all
}

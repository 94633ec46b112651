// Command gen writes hybridcg's kernels. Package formula says what they compute,
// and package routine how Go calls them. One emitter for each architecture writes
// the assembly, and package golang the portable kernels and the code that chooses.
// Run it as "go generate ./..." in the root of the repository.
package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"

	"github.com/hybridcg/hybridcg/gen/arm64"
	"github.com/hybridcg/hybridcg/gen/golang"
	"github.com/hybridcg/hybridcg/gen/routine"
	"github.com/hybridcg/hybridcg/gen/x86"
)

// root is the main module, as seen from this directory.
const root = ".."

var arches = []routine.Arch{x86.Arch(), arm64.Arch()}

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
	files := map[string][]byte{}
	var errs []error
	add := func(path string, write func() ([]byte, error)) {
		text, err := write()
		files[path], errs = text, append(errs, err)
	}
	for _, arch := range arches {
		add("asm_"+arch.Name+".s", arch.Assembly)
	}
	for path, source := range golang.Files(arches) {
		add(path, source.Formatted)
	}
	return files, errors.Join(errs...)
}

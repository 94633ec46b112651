package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
)

// llvm is the suffix of the names of LLVM's tools.
type llvm string

const debian llvm = "-19"

var totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)

// cycles models one run through the machine code on each of the cores. By default
// llvm-mca would charge each call 100 cycles, although the callee is in the code.
func (l llvm) cycles(code []byte) (map[string]int, error) {
	listing, err := l.run("llvm-mc", fmt.Appendf(nil, "%# x", code), "--disassemble", "-triple=aarch64")
	if err != nil {
		return nil, err
	}
	cycles := map[string]int{}
	for _, core := range cores {
		summary, err := l.run("llvm-mca", listing, "-mtriple=aarch64", "-mcpu="+core, "-iterations=1", "-call-latency=1", "-instruction-info=false", "-resource-pressure=false")
		if err != nil {
			return nil, err
		}
		found := totalCycles.FindSubmatch(summary)
		if found == nil {
			return nil, fmt.Errorf("llvm-mca gave no cycles:\n%s", summary)
		}
		if cycles[core], err = strconv.Atoi(string(found[1])); err != nil {
			return nil, err
		}
	}
	return cycles, nil
}

func (l llvm) run(tool string, input []byte, args ...string) ([]byte, error) {
	cmd := exec.Command(tool+string(l), args...)
	cmd.Stdin = bytes.NewReader(input)
	return output(cmd)
}

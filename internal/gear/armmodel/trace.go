package main

import (
	"bytes"
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

const self = "github.com/hybridcg/hybridcg/internal/gear/armmodel"

// trace returns the machine code that each of the probe's calls executes, in order.
func trace(filter string, calls int) ([][]byte, error) {
	dir, err := os.MkdirTemp("", "armmodel")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary, logFile := filepath.Join(dir, "probe"), filepath.Join(dir, "log")

	build := exec.Command("go", "build", "-o", binary, self)
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	if _, err := output(build); err != nil {
		return nil, err
	}
	p, err := readProgram(binary)
	if err != nil {
		return nil, err
	}

	qemu := exec.Command("qemu-aarch64", "-d", "exec,nochain", "-D", logFile, "-dfilter", fmt.Sprintf("%#x..%#x", p.from, p.to), binary, "-probe", "-run", filter)
	// qemu 8.1 renamed its setting for single steps. One processor keeps gonum on one goroutine.
	qemu.Env = append(os.Environ(), "QEMU_SINGLESTEP=1", "QEMU_ONE_INSN_PER_TB=1", "GOMAXPROCS=1", "GOGC=off", "GODEBUG=asyncpreemptoff=1")
	if _, err := output(qemu); err != nil {
		return nil, err
	}
	log, err := os.ReadFile(logFile)
	if err != nil {
		return nil, err
	}
	traces, err := p.between(string(log))
	if err == nil && len(traces) != calls {
		err = fmt.Errorf("qemu's log has %d calls of %d", len(traces), calls)
	}
	return traces, err
}

// A program is the code of the probe.
type program struct {
	text     []byte
	start    uint64 // the address of text
	mark     uint64
	from, to uint64 // the addresses of this module and gonum, which follow Go's runtime
}

func readProgram(path string) (*program, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := elf.NewFile(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	section := file.Section(".text")
	text, textErr := section.Data()
	symbols, symbolsErr := file.Symbols()
	end := section.Addr + section.Size
	p := &program{text: text, start: section.Addr, from: end, to: end - 1}
	for _, s := range symbols {
		if s.Name == "main.mark" {
			p.mark = s.Value
		}
		if strings.HasPrefix(s.Name, "github.com/hybridcg/") || strings.HasPrefix(s.Name, "gonum.org/") {
			p.from = min(p.from, s.Value)
		}
	}
	return p, errors.Join(textErr, symbolsErr)
}

// between gathers the instructions from each odd mark to the next. qemu logs one as
//
//	Trace CPU: HOST [BASE/ADDRESS/FLAGS/FLAGS] SYMBOL
func (p *program) between(log string) (traces [][]byte, err error) {
	var code []byte
	inside := false
	for line := range strings.Lines(log) {
		fields := strings.SplitN(line, "/", 3)
		if !strings.HasPrefix(line, "Trace") || len(fields) < 3 {
			continue
		}
		address, err := strconv.ParseUint(fields[1], 16, 64)
		if err != nil || address < p.start || address-p.start+4 > uint64(len(p.text)) {
			return nil, fmt.Errorf("cannot follow qemu's line %q", line)
		}
		switch {
		case address == p.mark:
			if inside {
				traces = append(traces, code)
			}
			code, inside = nil, !inside
		case inside:
			code = append(code, p.text[address-p.start:][:4]...)
		}
	}
	return traces, nil
}

// output runs cmd, and puts its complaints into the error.
func output(cmd *exec.Cmd) ([]byte, error) {
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd.Args[0], err, &complaints)
	}
	return out, nil
}

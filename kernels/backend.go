package kernels

import "github.com/hybridcg/hybridcg/internal/vec"

// A Backend is one implementation of the kernels.
type Backend struct{ id vec.Backend }

// Active returns the backend in use, which is chosen once, when the program
// starts: the fastest that the CPU and the operating system support.
//
// HYBRIDCG_BACKEND caps the choice: avx512, avx2 or go on amd64, and neon or go on
// arm64. GODEBUG=cpu.avx2=off and its like are honoured. The build tags purego and
// noasm leave the assembly out.
func Active() Backend { return Backend{vec.Active} }

// String returns "avx512", "avx2", "neon" or "go".
func (b Backend) String() string { return max(b.id, vec.Go).String() }

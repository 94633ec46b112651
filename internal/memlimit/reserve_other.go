//go:build !unix && !windows

package memlimit

// reserve allows half of WebAssembly's 4 GiB.
func reserve(bytes int) bool { return int64(bytes) < 1<<31 }

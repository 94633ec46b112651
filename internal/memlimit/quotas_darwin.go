package memlimit

import "golang.org/x/sys/unix"

// quotas holds the size of memory, with as much again for swap: macOS grants nearly any mapping.
func quotas() []quota {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return nil
	}
	return []quota{{limit: 2 * float64(size)}}
}

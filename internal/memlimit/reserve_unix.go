//go:build unix

package memlimit

import "golang.org/x/sys/unix"

// reserve maps the bytes as the runtime would, touches none, and gives them back.
func reserve(bytes int) bool {
	region, err := unix.Mmap(-1, 0, bytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	return err == nil && unix.Munmap(region) == nil
}

//go:build unix

package vectest

import (
	"os"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Guarded returns at least n elements that have an unreadable page at each end.
func Guarded[T vec.Float](t *testing.T, n int) []T {
	page, each := os.Getpagesize(), int(unsafe.Sizeof(T(0)))
	size := (each*n/page + 1) * page
	memory, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := unix.Munmap(memory); err != nil {
			t.Error(err)
		}
	})
	if err := unix.Mprotect(memory[page:page+size], unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[page])), size/each)
}

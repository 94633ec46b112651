package memlimit

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"unsafe"
)

// resident is the memory that the process has touched, without mapped files. See proc_pid_statm(5).
func resident() float64 {
	pages := strings.Fields(read(root, "proc/self/statm"))
	if len(pages) < 3 {
		return 0
	}
	return (number(pages[1]) - number(pages[2])) * float64(os.Getpagesize())
}

// arenaLeft is the address space that the runtime has reserved for its heap and not yet
// used: the mapping without access that follows the heap's own. See proc_pid_maps(5).
func arenaLeft() float64 {
	maps := read(root, "proc/self/maps")
	defer runtime.KeepAlive(maps)
	top := uintptr(unsafe.Pointer(unsafe.StringData(maps))) // any address in the heap
	for line := range strings.Lines(maps) {
		var start, end uintptr
		var access string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &start, &end, &access); err != nil || top < start || top >= end {
			continue
		}
		if access == "---p" {
			return float64(end - start)
		}
		top = end
	}
	return 0
}

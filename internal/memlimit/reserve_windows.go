package memlimit

import "golang.org/x/sys/windows"

// reserve commits the bytes as the runtime would, touches none, and gives them back.
func reserve(bytes int) bool {
	region, err := windows.VirtualAlloc(0, uintptr(bytes), windows.MEM_RESERVE|windows.MEM_COMMIT, windows.PAGE_READWRITE)
	return err == nil && windows.VirtualFree(region, 0, windows.MEM_RELEASE) == nil
}

// Package memlimit tells whether an allocation can succeed. Go's runtime ends the
// process when one fails, and the kernel does when a container outgrows its limit,
// so a library has to ask first.
package memlimit

import (
	"math"
	"sync/atomic"
)

const (
	// small is a size that is not worth a system call.
	small = 16 << 20
	// arena is the unit in which the runtime takes address space, at most.
	arena       = 64 << 20
	addressable = min(math.MaxInt, 1<<46)
)

// Fits reports whether the program can allocate and use that many more bytes. It says
// no only to what would fail now, and cannot foresee what others take later. It collects
// garbage only if the bytes do not fit otherwise.
func Fits(bytes float64) bool { return FitsPart(bytes, bytes) }

// FitsPart is Fits for one of several allocations that come to the whole.
func FitsPart(bytes, whole float64) bool {
	return whole <= small || bytes < addressable && fitsMemory(bytes+announced()) && fitsAddresses(bytes)
}

var pending atomic.Int64 // in pieces

// Announce makes the other functions allow for bytes that are soon to be allocated, until done is called.
func Announce(bytes float64) (done func()) {
	pieces := int64(min(bytes, addressable) / piece)
	pending.Add(pieces)
	return func() { pending.Add(-pieces) }
}

func announced() float64 { return float64(pending.Load()) * piece }

// Grant returns how many of the optional bytes a caller may take beside those that it needs.
//
// The collector lets garbage grow in proportion to the heap in use. So a byte costs more than
// itself, and some of what looks free is the collector's. The optional bytes may cost half of
// the rest, or in any case a sixteenth of what is free. Grant never collects garbage.
func Grant(needed, optional float64) float64 {
	if optional == 0 || needed+optional <= small {
		return optional
	}
	needed += announced()
	_, inUse := heap()
	q := memory()
	room := min(q.free, q.size-inUse) // as if all of the heap came to be touched
	garbage := garbageRatio()
	for _, granted := range [...]float64{optional, optional / 2, optional / 4} {
		cost := (1 + garbage) * granted
		if bytes := needed + min(garbage*(inUse+needed)+2*cost, 16*cost); bytes <= room && canGrow(bytes+arena) {
			return granted
		}
	}
	return 0
}

// A quota is an amount of memory and swap, and how much of it is not known to be taken.
type quota struct{ size, free float64 }

// fitsMemory tests the limits that bite only once the bytes are touched. Heap that
// never was, such as a ballast, takes nothing from them.
func fitsMemory(bytes float64) bool {
	q := memory()
	if _, inUse := heap(); bytes <= min(q.free, q.size-inUse) {
		return true
	}
	fits := func(q quota) bool { return bytes <= min(q.free, q.size-resident()) }
	if bytes > q.size || fits(q) {
		return bytes <= q.size
	}
	collect()
	return fits(memory())
}

// fitsAddresses tests the limits on mappings: ulimit -v, a 32-bit address space, strict
// overcommit. The runtime never unmaps its heap, so what it has freed is a second source.
func fitsAddresses(bytes float64) bool {
	switch {
	case canGrow(2*bytes + arena):
		return true
	case bytes > arena && announced() == 0 && canGrow(bytes+arena): // perhaps only once, so the next call must be able to reuse it
		leaveSlack()
		return true
	}
	return canGrow(bytes) || bytes+chunk <= arenaLeft() || canReuse(int(bytes))
}

// canGrow reports whether the heap can grow by that much. The runtime rounds up to whole
// arenas and keeps about 0.1% in records. With 32 bits it may need one more arena to align them.
func canGrow(bytes float64) bool {
	bytes = math.Ceil(bytes/arena)*arena + bytes/512
	if math.MaxInt == math.MaxInt32 {
		bytes += chunk
	}
	return bytes < addressable && reserve(int(bytes))
}

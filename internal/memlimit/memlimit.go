// Package memlimit tells whether an allocation can succeed. Go's runtime ends the
// process when one fails, and the kernel does when a container outgrows its limit,
// so a library has to ask first.
package memlimit

import "math"

const (
	// small is a size that is not worth a system call.
	small = 16 << 20
	// arena is the unit in which the runtime takes address space, at most.
	arena       = 64 << 20
	addressable = min(math.MaxInt, 1<<46)
)

// Fits reports whether the program can allocate and use that many more bytes. Near
// a limit it collects garbage. It cannot foresee what others take later.
func Fits(bytes float64) bool {
	return bytes <= small || bytes < addressable && fitsMemory(bytes) && fitsAddresses(bytes)
}

// Grant returns how many of the optional bytes a caller may take beside those that it needs.
//
// The collector lets garbage grow in proportion to the heap in use. So a byte costs more than
// itself, and some of what looks free is the collector's. The optional bytes may cost half of
// the rest, or in any case a sixteenth of what is free. Grant never collects garbage.
func Grant(needed, optional float64) float64 {
	if optional == 0 || needed+optional <= small {
		return optional
	}
	_, inUse := heap()
	limit, room := memory()
	room = min(room, limit-inUse)
	garbage := garbageRatio()
	for _, granted := range [...]float64{optional, optional / 2, optional / 4} {
		cost := (1 + garbage) * granted
		if bytes := needed + min(garbage*(inUse+needed)+2*cost, 16*cost); bytes <= room && canGrow(bytes+arena) {
			return granted
		}
	}
	return 0
}

// A quota is an amount of memory and swap, and how much of it is known to be taken.
type quota struct{ limit, used float64 }

// fitsMemory tests the limits that bite only once the bytes are touched.
func fitsMemory(bytes float64) bool {
	limit, room := memory()
	if room < bytes && bytes <= limit {
		collect()
		_, room = memory()
	}
	return bytes <= room
}

// memory returns the lowest limit and the least room. The system does not count pages
// that are still untouched, so what the runtime has in use is a floor on what is taken.
func memory() (limit, room float64) {
	limit, room = math.Inf(1), math.Inf(1)
	_, inUse := heap()
	for _, q := range quotas() {
		limit, room = min(limit, q.limit), min(room, q.limit-max(q.used, inUse))
	}
	return limit, room
}

// fitsAddresses tests the limits on mappings: ulimit -v, a 32-bit address space, strict
// overcommit. The runtime never unmaps its heap, so what it has freed is a second source.
func fitsAddresses(bytes float64) bool {
	switch {
	case canGrow(2 * bytes), canReuse(int(bytes)):
		return true
	case canGrow(bytes + slack + 4*piece): // but only once, so the next call must be able to reuse it
		grow(int(bytes))
		return canReuse(int(bytes))
	}
	return false
}

// canGrow reports whether the heap can grow by that much. The runtime rounds up to whole
// arenas, may need one more to align them, and keeps about 0.1% in records.
func canGrow(bytes float64) bool {
	bytes = (math.Ceil(bytes/arena)+1)*arena + bytes/512
	return bytes < addressable && reserve(int(bytes))
}

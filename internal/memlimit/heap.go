package memlimit

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"unsafe"
)

// The runtime puts each allocation into the lowest free run of pages that holds it.
// If there is none, it maps the whole size anew, however much is free in shorter runs.
const (
	// piece is the unit in which a run is measured.
	piece = 1 << 20
	// chunk is the unit in which the heap grows within an arena.
	chunk = 4 << 20
	// slack is left free below a large allocation. Small objects settle there, and
	// not in the run that it leaves behind, which would then be too short to use again.
	slack = 16 << 20
)

// heap returns the bytes that the runtime has mapped but not in use, and the rest.
func heap() (idle, inUse float64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/total:bytes"},
	}
	metrics.Read(samples)
	idle = float64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
	return idle, float64(samples[2].Value.Uint64()) - idle
}

// garbageRatio is how much garbage may gather for each byte in use: GOGC/100, and at least its default.
func garbageRatio() float64 {
	samples := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(samples)
	return max(1, float64(int64(samples[0].Value.Uint64()))/100) // off is −1
}

// canReuse reports whether the heap, once collected, has a free run for that many bytes.
// If so it leaves a post, which is garbage and stands until the next collection, just below
// the last bytes of the run: the allocation goes above it, and the slack stays free.
func canReuse(bytes int) bool {
	idle, inUse := heap()
	if idle+inUse < float64(bytes) {
		return false
	}
	if idle < float64(bytes) {
		collect()
	}
	for range 4 { // garbage, or what the runtime allocates during a search, can split the run for a while
		if idle, _ := heap(); idle < float64(bytes) || !canGrow(chunk) && arenaLeft() < 2*chunk { // the search may make the heap grow
			return false
		}
		if postRun(bytes) {
			return true
		}
	}
	return false
}

// postRun searches for the run, and ends with a collection.
func postRun(bytes int) bool {
	needed := bytes/piece + 1
	run := longestRun(needed + slack/piece)
	var post *[piece]byte
	if below := len(run) - needed - 1; below > 0 {
		post = run[below]
	}
	found := len(run) >= needed
	collect()
	runtime.KeepAlive(post)
	return found
}

// collect frees the garbage and returns its pages at once. Otherwise the background
// scavenger would, and it marks them as taken while it works, which splits their run.
func collect() { debug.FreeOSMemory() }

// longestRun finds the longest free run, up to enough pieces, by filling the heap: the
// runtime does not tell. It stops when a piece has made the heap grow.
func longestRun(enough int) (longest []*[piece]byte) {
	pieces := make([]*[piece]byte, 0, enough)
	var first int
	var end uintptr
	for idle, _ := heap(); len(longest) < enough && idle >= 2*piece; {
		p := new([piece]byte)
		start := uintptr(unsafe.Pointer(p))
		if start != end {
			first = len(pieces)
		}
		if pieces, end = append(pieces, p), start+piece; len(pieces)-first > len(longest) {
			longest = pieces[first:]
		}
		before := idle
		if idle, _ = heap(); idle > before {
			break
		}
	}
	return longest
}

// leaveSlack takes a chunk as garbage, so that it lies below the next allocation. A whole
// slack could cost the program the last of its address space.
func leaveSlack() { runtime.KeepAlive(make([]byte, chunk)) }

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
	// piece is the unit in which a run is measured. The heap grows by four at least.
	piece = 1 << 20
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
	for range 3 { // what the runtime allocates during a search can split the run for a while
		if found, possible := postRun(bytes); found || !possible {
			return found
		}
	}
	return false
}

func postRun(bytes int) (found, possible bool) {
	if idle, inUse := heap(); idle+inUse < float64(bytes) {
		return false, false
	}
	collect()
	if idle, _ := heap(); idle < float64(bytes) || !reserve(arena+piece) { // the search may make the heap grow
		return false, false
	}
	needed := bytes/piece + 1
	run := longestRun(needed + slack/piece)
	var post *[piece]byte
	if below := len(run) - needed - 1; below > 0 {
		post = run[below]
	}
	collect()
	runtime.KeepAlive(post)
	return post != nil, len(run) > 0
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

// grow adds a run for bytes and the slack to the heap, as garbage.
func grow(bytes int) { runtime.KeepAlive(make([]byte, bytes+slack+4*piece)) }

package memlimit

import (
	"math"
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

var root = os.DirFS("/")

// memory is the machine's memory and swap, within the limits of the process's control groups.
// Linux grants mappings beyond all of them.
func memory() quota {
	size := amounts{memory: math.Inf(1), both: math.Inf(1)}
	free := size
	if info := (unix.Sysinfo_t{}); unix.Sysinfo(&info) == nil {
		unit := float64(info.Unit)
		size.memory, size.swap = float64(info.Totalram)*unit, float64(info.Totalswap)*unit
		free.memory, free.swap = size.memory, float64(info.Freeswap)*unit
	}
	return groupQuota(recentGroups(), size, free)
}

var recent struct {
	sync.Mutex
	groups []group
	read   time.Time
}

// recentGroups reads the limits at most once a second. They seldom change, and take some twenty files to find.
func recentGroups() []group {
	recent.Lock()
	defer recent.Unlock()
	if time.Since(recent.read) > time.Second {
		recent.groups, recent.read = limitedGroups(root), time.Now()
	}
	return recent.groups
}

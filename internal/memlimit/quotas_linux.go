package memlimit

import (
	"os"

	"golang.org/x/sys/unix"
)

var root = os.DirFS("/")

// quotas holds the machine's memory and swap, and the limits of the process's control groups.
// Linux grants mappings beyond all of them.
func quotas() []quota {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return groupQuotas(root, 0)
	}
	ram, swap := float64(info.Totalram)*float64(info.Unit), float64(info.Totalswap)*float64(info.Unit)
	return append(groupQuotas(root, swap), quota{limit: ram + swap})
}

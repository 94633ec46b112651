package memlimit

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// groupQuotas returns the limits of the process's control group and of those above it,
// in version 1 or 2, on a machine with that much swap. What cannot be read is no limit.
// The formats are those of cgroups(7) and proc_pid_mountinfo(5).
func groupQuotas(root fs.FS, swap float64) []quota {
	var found []quota
	for _, dir := range groupFolders(root) {
		g := group{root, dir}
		limit := min(
			g.limit("memory.max")+min(g.limit("memory.swap.max"), swap),
			g.limit("memory.limit_in_bytes")+swap,
			g.limit("memory.memsw.limit_in_bytes"),
		)
		if limit < math.Inf(1) {
			found = append(found, quota{limit, g.anonymous()})
		}
	}
	return found
}

// groupFolders lists the folders of the process's group and its ancestors, as far as they are mounted.
func groupFolders(root fs.FS) (folders []string) {
	member := map[string]string{} // the process's group, by the type of file system
	for line := range strings.Lines(read(root, "proc/self/cgroup")) {
		switch f := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(f) < 3:
		case f[1] == "":
			member["cgroup2"] = f[2]
		case listsMemory(f[1]):
			member["cgroup"] = f[2]
		}
	}
	for line := range strings.Lines(read(root, "proc/self/mountinfo")) {
		before, after, _ := strings.Cut(line, " - ")
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 || member[system[0]] == "" || system[0] == "cgroup" && !listsMemory(system[2]) {
			continue
		}
		top, point := unescape.Replace(mount[3]), unescape.Replace(mount[4])
		below, visible := strings.CutPrefix(member[system[0]]+"/", strings.TrimSuffix(top, "/")+"/")
		if !visible || slices.Contains(strings.Split(below, "/"), "..") {
			continue
		}
		for dir := path.Clean("/" + below); ; dir = path.Dir(dir) {
			if folders = append(folders, path.Join(".", point, dir)); dir == "/" {
				break
			}
		}
	}
	return folders
}

var unescape = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

func listsMemory(options string) bool { return slices.Contains(strings.Split(options, ","), "memory") }

type group struct {
	root fs.FS
	dir  string
}

// limit reads a file that holds a number of bytes, or "max".
func (g group) limit(file string) float64 {
	bytes, err := strconv.ParseUint(strings.TrimSpace(read(g.root, path.Join(g.dir, file))), 10, 64)
	if err != nil {
		return math.Inf(1)
	}
	return float64(bytes)
}

// anonymous is the group's use without its cache of files, which the kernel gives up on demand.
func (g group) anonymous() (bytes float64) {
	for line := range strings.Lines(read(g.root, path.Join(g.dir, "memory.stat"))) {
		switch key, value, _ := strings.Cut(strings.TrimSpace(line), " "); key {
		case "anon", "shmem", "total_rss", "total_shmem":
			n, _ := strconv.ParseUint(value, 10, 64)
			bytes += float64(n)
		}
	}
	return bytes
}

func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}

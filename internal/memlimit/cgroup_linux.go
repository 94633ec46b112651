package memlimit

import (
	"cmp"
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A group is one level of control groups, in version 1 or 2. What cannot be read is no
// limit. The formats are those of cgroups(7) and proc_pid_mountinfo(5).
type group struct {
	root   fs.FS
	dir    string
	limits amounts
}

// amounts are the three things that a group can limit, in bytes.
type amounts struct{ memory, swap, both float64 }

func (a amounts) least(b amounts) amounts {
	return amounts{min(a.memory, b.memory), min(a.swap, b.swap), min(a.both, b.both)}
}

func (a amounts) less(b amounts) amounts {
	return amounts{a.memory - b.memory, max(a.swap-b.swap, 0), a.both - b.both}
}

func (a amounts) total() float64 { return min(a.memory+a.swap, a.both) }

// limitedGroups returns those that set a limit among the process's group and the groups above it.
func limitedGroups(root fs.FS) (groups []group) {
	for _, dir := range groupFolders(root) {
		g := group{root: root, dir: dir}
		stat := g.read("memory.stat") // in version 1 it also has the limits of groups that are not mounted
		g.limits = amounts{
			memory: min(limit(g.read("memory.max")), limit(g.read("memory.limit_in_bytes")), limit(field(stat, "hierarchical_memory_limit"))),
			swap:   limit(g.read("memory.swap.max")),
			both:   min(limit(g.read("memory.memsw.limit_in_bytes")), limit(field(stat, "hierarchical_memsw_limit"))),
		}
		if min(g.limits.memory, g.limits.swap, g.limits.both) < math.Inf(1) {
			groups = append(groups, g)
		}
	}
	return groups
}

// groupQuota narrows the machine's size, and what is free of it, by the groups.
// Memory and swap may each have their tightest limit on a different level.
func groupQuota(groups []group, size, free amounts) quota {
	for _, g := range groups {
		size, free = size.least(g.limits), free.least(g.limits.less(g.used(size.swap > 0)))
	}
	return quota{size.total(), free.total()}
}

// used leaves out the group's cache of files, which the kernel gives up on demand.
func (g group) used(swaps bool) (a amounts) {
	stat := g.read("memory.stat")
	a.memory = number(cmp.Or(field(stat, "total_rss"), field(stat, "anon"))) + number(cmp.Or(field(stat, "total_shmem"), field(stat, "shmem")))
	if a.swap = number(field(stat, "total_swap")); swaps && g.limits.swap < math.Inf(1) {
		a.swap = number(g.read("memory.swap.current"))
	}
	a.both = a.memory + a.swap
	return a
}

func (g group) read(file string) string { return read(g.root, path.Join(g.dir, file)) }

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

// limit parses a number of bytes. For no limit, version 2 writes "max" and version 1 nearly 2⁶³.
func limit(text string) float64 {
	bytes, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
	if err != nil || bytes >= 1<<62 {
		return math.Inf(1)
	}
	return float64(bytes)
}

// number is 0 for anything else.
func number(text string) float64 {
	n, _ := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
	return float64(n)
}

// field returns the rest of the line that starts with the key and a space.
func field(text, key string) string {
	for line := range strings.Lines(text) {
		if name, value, _ := strings.Cut(line, " "); name == key {
			return value
		}
	}
	return ""
}

func read(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}

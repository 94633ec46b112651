package memlimit

import (
	"io/fs"
	"runtime"
	"slices"
	"testing"
	"testing/fstest"
)

const (
	unified = "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
	others  = "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n33 31 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
)

// fixture holds the two files under /proc, and files under /sys/fs/cgroup.
func fixture(member, mounts string, files map[string]string) fs.FS {
	system := fstest.MapFS{"proc/self/cgroup": {Data: []byte(member)}, "proc/self/mountinfo": {Data: []byte(others + mounts)}}
	for name, text := range files {
		system["sys/fs/cgroup/"+name] = &fstest.MapFile{Data: []byte(text + "\n")}
	}
	return system
}

func TestGroupQuotas(t *testing.T) {
	type files = map[string]string
	const v1 = "35 31 0:32 /docker/a1 /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory\n"
	for _, c := range []struct {
		name   string
		system fs.FS
		swap   float64
		want   []quota
	}{
		{"no files", fstest.MapFS{}, 0, nil},
		{"no limit", fixture("0::/\n", unified, files{"memory.max": "max"}), 0, nil},
		{"garbled", fixture("0::/\nx\n", unified+"1 - 2\n", files{"memory.max": "-1"}), 0, nil},
		{
			"container",
			fixture("0::/\n", unified, files{"memory.max": "1000", "memory.stat": "anon 100\nfile 800\nshmem 20\nanon_thp 50"}),
			0, []quota{{1000, 120}},
		},
		{
			"limited parent",
			fixture("0::/pods/a:b/c\n", unified, files{"pods/a:b/c/memory.max": "900", "pods/a:b/memory.max": "max", "pods/memory.max": "500"}),
			0, []quota{{900, 0}, {500, 0}},
		},
		{"all the swap", fixture("0::/\n", unified, files{"memory.max": "1000", "memory.swap.max": "max"}), 300, []quota{{1300, 0}}},
		{"some swap", fixture("0::/\n", unified, files{"memory.max": "1000", "memory.swap.max": "10"}), 300, []quota{{1010, 0}}},
		{"outside the namespace", fixture("0::/../b\n", unified, files{"memory.max": "1000"}), 0, nil},
		{
			"version 1, mounted at the container's group",
			fixture("4:memory:/docker/a1\n2:cpu,cpuacct:/\n0::/\n", v1, files{
				"memory/memory.limit_in_bytes": "1000", "memory/memory.memsw.limit_in_bytes": "1200", "memory/memory.stat": "rss 5\ntotal_rss 70",
				"cpu/memory.limit_in_bytes": "1",
			}),
			300, []quota{{1200, 70}},
		},
		{"a mount of another group", fixture("4:memory:/docker/a12\n", v1, files{"memory/memory.limit_in_bytes": "1000"}), 0, nil},
		{
			"a space in the mount point",
			fixture("0::/a\n", `30 22 0:26 / /sys/fs/cgroup/b\040c rw - cgroup2 none rw`, files{"b c/a/memory.max": "1000"}),
			0, []quota{{1000, 0}},
		},
	} {
		if got := groupQuotas(c.system, c.swap); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestFitsKeepsToTheContainer(t *testing.T) {
	defer func(was fs.FS) { root = was }(root)
	limit := func(used string) {
		root = fixture("0::/\n", unified, map[string]string{"memory.max": "300000000", "memory.swap.max": "0", "memory.stat": "anon " + used})
	}
	if limit("0"); !Fits(200e6) || Fits(301e6) {
		t.Error("an empty container of 300 MB must take 200 MB, and not 301")
	}
	untouched := make([]byte, 150e6)
	if Fits(200e6) {
		t.Error("the heap was not counted")
	}
	runtime.KeepAlive(untouched)
	if !Fits(200e6) {
		t.Error("garbage was counted")
	}
	if limit("150000000"); Fits(200e6) {
		t.Error("the container's other processes were not counted")
	}
}

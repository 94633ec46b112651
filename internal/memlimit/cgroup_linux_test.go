package memlimit

import (
	"io/fs"
	"math"
	"runtime"
	"testing"
	"testing/fstest"
	"time"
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
	machine := quota{1e6, 1e6}
	for _, c := range []struct {
		name   string
		system fs.FS
		swap   float64
		want   quota
	}{
		{"no files", fstest.MapFS{}, 0, machine},
		{"no limit", fixture("0::/\n", unified, files{"memory.max": "max"}), 0, machine},
		{"garbled", fixture("0::/\nx\n", unified+"1 - 2\n", files{"memory.max": "-1"}), 0, machine},
		{
			"container",
			fixture("0::/\n", unified, files{"memory.max": "1000", "memory.stat": "anon 100\nfile 800\nshmem 20\nanon_thp 50"}),
			0, quota{1000, 880},
		},
		{
			"limited parent",
			fixture("0::/pods/a:b/c\n", unified, files{"pods/a:b/c/memory.max": "900", "pods/a:b/memory.max": "max", "pods/memory.max": "500"}),
			0, quota{500, 500},
		},
		{"all the swap", fixture("0::/\n", unified, files{"memory.max": "1000", "memory.swap.max": "max"}), 300, quota{1300, 1300}},
		{"some swap", fixture("0::/\n", unified, files{"memory.max": "1000", "memory.swap.max": "10"}), 300, quota{1010, 1010}},
		{
			"swap limited on another level",
			fixture("0::/a/b\n", unified, files{"a/b/memory.max": "1000", "a/memory.swap.max": "10"}),
			300, quota{1010, 1010},
		},
		{
			"swap in use",
			fixture("0::/\n", unified, files{"memory.max": "1000", "memory.swap.max": "200", "memory.swap.current": "150"}),
			300, quota{1200, 1050},
		},
		{
			"version 1, limited above the mount",
			fixture("4:memory:/docker/a1\n", v1, files{
				"memory/memory.limit_in_bytes": "9223372036854771712",
				"memory/memory.stat":           "shmem 5\nhierarchical_memory_limit 1000\nhierarchical_memsw_limit 1100\ntotal_shmem 5\ntotal_swap 40",
			}),
			300, quota{1100, 1055},
		},
		{
			"version 1, without swap accounting",
			fixture("4:memory:/docker/a1\n", v1, files{"memory/memory.stat": "hierarchical_memory_limit 1000"}),
			0, quota{1000, 1000},
		},
		{"outside the namespace", fixture("0::/../b\n", unified, files{"memory.max": "1000"}), 0, machine},
		{
			"version 1, mounted at the container's group",
			fixture("4:memory:/docker/a1\n2:cpu,cpuacct:/\n0::/\n", v1, files{
				"memory/memory.limit_in_bytes": "1000", "memory/memory.memsw.limit_in_bytes": "1200", "memory/memory.stat": "rss 5\ntotal_rss 70",
				"cpu/memory.limit_in_bytes": "1",
			}),
			300, quota{1200, 1130},
		},
		{"a mount of another group", fixture("4:memory:/docker/a12\n", v1, files{"memory/memory.limit_in_bytes": "1000"}), 0, machine},
		{
			"a space in the mount point",
			fixture("0::/a\n", `30 22 0:26 / /sys/fs/cgroup/b\040c rw - cgroup2 none rw`, files{"b c/a/memory.max": "1000"}),
			0, quota{1000, 1000},
		},
	} {
		size := amounts{machine.size, c.swap, math.Inf(1)}
		if got := groupQuota(limitedGroups(c.system), size, size); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestSwapThatOthersUseIsNoRoom(t *testing.T) {
	groups := limitedGroups(fixture("0::/\n", unified, map[string]string{"memory.max": "1000"}))
	if got := groupQuota(groups, amounts{1e6, 300, math.Inf(1)}, amounts{1e6, 20, math.Inf(1)}); got.free != 1020 {
		t.Errorf("got %v", got)
	}
}

// countingFS counts the files that are opened.
type countingFS struct {
	fs.FS
	opened int
}

func (c *countingFS) Open(name string) (fs.File, error) {
	c.opened++
	return c.FS.Open(name)
}

// contain puts the test into a container without swap.
func contain(t *testing.T, limit, used string) *countingFS {
	was := root
	t.Cleanup(func() { root, recent.read = was, time.Time{} })
	system := &countingFS{FS: fixture("0::/\n", unified, map[string]string{"memory.max": limit, "memory.swap.max": "0", "memory.stat": "anon " + used})}
	root, recent.read = system, time.Time{}
	return system
}

func TestFitsKeepsToTheContainer(t *testing.T) {
	if contain(t, "300000000", "0"); !Fits(200e6) || Fits(301e6) {
		t.Error("an empty container of 300 MB must take 200 MB, and not 301")
	}
	done := Announce(150e6)
	if Fits(200e6) {
		t.Error("the announced bytes were not counted")
	}
	if done(); !Fits(200e6) {
		t.Error("the announced bytes were counted for ever")
	}
	if contain(t, "300000000", "150000000"); Fits(200e6) {
		t.Error("the container's other processes were not counted")
	}
}

func TestBallastIsNotUsedMemory(t *testing.T) {
	contain(t, "300000000", "10000000")
	ballast := make([]byte, 400e6)
	if !Fits(20e6) {
		t.Error("20 MB were refused")
	}
	runtime.KeepAlive(ballast)
}

func TestGrantIsModest(t *testing.T) {
	runtime.GC()
	for limit, want := range map[string]float64{"200000000": 0, "400000000": 25e6, "500000000": 50e6, "700000000": 100e6} {
		if contain(t, limit, "0"); Grant(100e6, 100e6) != want {
			t.Errorf("%s bytes: granted %g, want %g", limit, Grant(100e6, 100e6), want)
		}
	}
}

func TestChecksOpenFewFiles(t *testing.T) {
	system := contain(t, "300000000", "0")
	runtime.GC()
	const checks = 100
	for range checks {
		Fits(20e6)
	}
	if system.opened > 2*checks {
		t.Errorf("%d checks opened %d files", checks, system.opened)
	}
}

package vec_test

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
)

func TestEnvironmentChoosesTheBackend(t *testing.T) {
	if os.Getenv(childVariable) == "report" {
		fmt.Printf("%v: %s\n", vec.Active, vec.Reason)
		return
	}
	report := func(t *testing.T, env ...string) (vec.Backend, string) {
		out := child(t, "TestEnvironmentChoosesTheBackend", "report", env...)
		for b := vec.Unfused; b <= vec.AVX512; b++ {
			if reason, ok := strings.CutPrefix(out, b.String()+": "); ok {
				return b, reason
			}
		}
		t.Fatalf("no backend in %q", out)
		return 0, ""
	}
	best, _ := report(t)
	for _, c := range []struct {
		env    string
		most   vec.Backend
		reason string // if the backend is lowered
	}{
		{"HYBRIDCG_BACKEND=avx512", vec.AVX512, ""},
		{"HYBRIDCG_BACKEND=AVX2", vec.AVX2, "HYBRIDCG_BACKEND"},
		{"HYBRIDCG_BACKEND=go", vec.Go, "HYBRIDCG_BACKEND"},
		{"GODEBUG=cpu.avx512f=off", vec.AVX2, "GODEBUG"},
		{"GODEBUG=cpu.avx512dq=off", vec.AVX2, "GODEBUG"},
		{"GODEBUG=cpu.avx2=off", vec.Go, "GODEBUG"},
		{"GODEBUG=cpu.avx=off", vec.Go, "GODEBUG"},
		{"GODEBUG=cpu.fma=off", vec.Unfused, "GODEBUG"},
		{"GODEBUG=cpu.all=off", vec.Unfused, "GODEBUG"},
		{"GODEBUG=cpu.avx2=off HYBRIDCG_BACKEND=avx512", vec.Go, "GODEBUG"},
	} {
		t.Run(c.env, func(t *testing.T) {
			if c.reason == "GODEBUG" && runtime.GOARCH != "amd64" {
				t.Skip("names features of amd64")
			}
			got, reason := report(t, strings.Fields(c.env)...)
			if want := min(best, c.most); got != want || got < best && best > vec.Go && !strings.Contains(reason, c.reason) {
				t.Errorf("got %v because %q, want %v", got, reason, want)
			}
		})
	}
	t.Run("unknown name", func(t *testing.T) {
		if got, reason := report(t, "HYBRIDCG_BACKEND=neon"); got != best || !strings.Contains(reason, "use avx512, avx2 or go") {
			t.Errorf("got %v because %q, want %v and the valid names", got, reason, best)
		}
	})
}

func TestActiveBackendCanRun(t *testing.T) {
	if why := vec.Active.Missing(); why != "" || vec.Reason == "" {
		t.Errorf("%v is active because %q, and missing because %q", vec.Active, vec.Reason, why)
	}
}

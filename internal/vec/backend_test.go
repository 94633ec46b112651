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
		goarch, env string
		most        vec.Backend
		reason      string // if the backend is lowered
	}{
		{runtime.GOARCH, "HYBRIDCG_BACKEND=go", vec.Go, "HYBRIDCG_BACKEND"},
		{"arm64", "HYBRIDCG_BACKEND=neon", vec.NEON, ""},
		{"amd64", "HYBRIDCG_BACKEND=avx512", vec.AVX512, ""},
		{"amd64", "HYBRIDCG_BACKEND=AVX2", vec.AVX2, "HYBRIDCG_BACKEND"},
		{"amd64", "GODEBUG=cpu.avx512f=off", vec.AVX2, "GODEBUG"},
		{"amd64", "GODEBUG=cpu.avx512dq=off", vec.AVX2, "GODEBUG"},
		{"amd64", "GODEBUG=cpu.avx2=off", vec.Go, "GODEBUG"},
		{"amd64", "GODEBUG=cpu.avx=off", vec.Go, "GODEBUG"},
		{"amd64", "GODEBUG=cpu.fma=off", vec.Unfused, "GODEBUG"},
		{"amd64", "GODEBUG=cpu.all=off", vec.Unfused, "GODEBUG"},
		{"amd64", "GODEBUG=cpu.avx2=off HYBRIDCG_BACKEND=avx512", vec.Go, "GODEBUG"},
	} {
		t.Run(c.env, func(t *testing.T) {
			if c.goarch != runtime.GOARCH {
				t.Skip("is for " + c.goarch)
			}
			got, reason := report(t, strings.Fields(c.env)...)
			if want := min(best, c.most); got != want || got < best && best > vec.Go && !strings.Contains(reason, c.reason) {
				t.Errorf("got %v because %q, want %v", got, reason, want)
			}
		})
	}

	foreign, valid := "neon", "go"
	switch runtime.GOARCH {
	case "amd64":
		valid = "avx512, avx2 or go"
	case "arm64":
		foreign, valid = "avx2", "neon or go"
	}
	for _, name := range []string{"fastest", foreign} {
		t.Run("ignores "+name, func(t *testing.T) {
			if got, reason := report(t, "HYBRIDCG_BACKEND="+name); got != best || !strings.Contains(reason, "is ignored: use "+valid) {
				t.Errorf("got %v because %q, want %v and the valid names", got, reason, best)
			}
		})
	}
}

func TestActiveBackendCanRun(t *testing.T) {
	if why := vec.Active.Missing(); why != "" || vec.Reason == "" {
		t.Errorf("%v is active because %q, and missing because %q", vec.Active, vec.Reason, why)
	}
}

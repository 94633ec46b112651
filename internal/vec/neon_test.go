//go:build arm64 && !purego && !noasm

package vec_test

import (
	"os"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Every other test skips a backend that is missing, so this one must not.
func TestNEONIsTheDefault(t *testing.T) {
	if why := vec.NEON.Missing(); why != "" {
		t.Fatalf("neon is missing: %s", why)
	}
	if os.Getenv("HYBRIDCG_BACKEND") != "go" && vec.Active != vec.NEON {
		t.Errorf("the backend is %v: %s", vec.Active, vec.Reason)
	}
}

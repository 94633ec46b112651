//go:build !unix

package vectest

import (
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Guarded returns n elements, which on this system have no unreadable pages around them.
func Guarded[T vec.Float](t *testing.T, n int) []T {
	t.Log("no guard pages on this system")
	return make([]T, n)
}

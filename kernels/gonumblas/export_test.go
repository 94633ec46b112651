package gonumblas

import "testing"

// TakeSmall keeps even the smallest calls from gonum until the test ends.
func TakeSmall(t *testing.T) {
	takeSmall = true
	t.Cleanup(func() { takeSmall = false })
}

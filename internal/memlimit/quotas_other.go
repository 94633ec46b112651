//go:build !linux && !darwin

package memlimit

import "math"

func memory() quota { return quota{math.Inf(1), math.Inf(1)} }

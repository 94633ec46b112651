//go:build !linux && !darwin

package memlimit

import "math"

func installed() float64 { return math.Inf(1) }

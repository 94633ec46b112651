//go:build !linux

package memlimit

func resident() float64 { return 0 }

func arenaLeft() float64 { return 0 }

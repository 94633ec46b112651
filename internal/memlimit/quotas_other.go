//go:build !linux && !darwin

package memlimit

func quotas() []quota { return nil }

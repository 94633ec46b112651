package main

import (
	"context"
	"flag"
	"fmt"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/kernels"
)

func defineCPU(*flag.FlagSet) action {
	return func(_ context.Context, _ []string, c console) error {
		fmt.Fprintf(c.out, "backend     %s\nreason      %s\narithmetic  %s\n", kernels.Active(), vec.Reason, arithmetic(vec.Active))
		return nil
	}
}

func arithmetic(backend vec.Backend) string {
	if backend == vec.Unfused {
		return "unfused: without fused multiply-add, the last bits differ from the other backends'"
	}
	return "fused multiply-add: the kernels give the same bits on avx512, avx2, neon and go"
}

package bench_test

import (
	"fmt"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/internal/gear/speed/speedtest"
	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// BenchmarkKernel times each kernel on each backend, beside the peers and the bare
// loop. Bytes per second count what the fused kernel moves, for every contender.
// Compare them with benchstat -col /impl.
func BenchmarkKernel(b *testing.B) {
	contenders := speed.Contenders()
	for _, kernel := range sweep([]speed.Kernel{speed.Iteration}, speed.Kernels) {
		for _, n := range sweep([]int{13, 1000, 1e6}, speed.Sizes) {
			for _, aligned := range sweep([]bool{true}, []bool{true, false}) {
				b.Run(fmt.Sprintf("kernel=%s/n=%d/aligned=%t", kernel, n, aligned), func(b *testing.B) {
					v := speed.NewOperands(n, aligned)
					for _, c := range contenders {
						if c.Missing != "" {
							b.Run("impl="+c.Name, func(b *testing.B) { b.Skip(c.Missing) })
						} else if loop := c.Loop(kernel, v); loop != nil {
							speedtest.Loop(b, "impl="+c.Name, kernel.Bytes(n), loop)
						}
					}
				})
			}
		}
	}
}

// BenchmarkWorkers times an iteration's vector work on one worker and on two,
// beside the bare loop split the same way. With -full the last size takes 4 GB, and
// -short skips it. Compare them with benchstat -col /workers.
func BenchmarkWorkers(b *testing.B) {
	for _, n := range sweep([]int{1e6}, []int{1e5, 2e5, 1e6, 4e6, 1e7, 1e8}) {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			if n > 1e7 && (testing.Short() || !memlimit.Fits(2*vec.Bytes(5, n))) {
				b.Skip("needs 4 GB")
			}
			v := speed.NewOperands(n, true)
			for _, impl := range []string{"hybridcg", "bare"} {
				for workers := 1; workers <= 2; workers++ {
					speedtest.Loop(b, fmt.Sprintf("impl=%s/workers=%d", impl, workers), speed.Iteration.Bytes(n), speed.Team(workers, impl == "bare", v))
				}
			}
		})
	}
}

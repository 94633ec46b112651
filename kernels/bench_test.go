package kernels_test

import (
	"fmt"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/internal/gear/speed/speedtest"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// Each kernel is timed beside the same arithmetic in gonum's package floats: on a short
// vector, in L1 and beyond L2. Package bench has more sizes, backends and peers.

func BenchmarkMeasure(b *testing.B) { besideGonum(b, speed.Measure) }
func BenchmarkAdvance(b *testing.B) { besideGonum(b, speed.Advance) }
func BenchmarkStep(b *testing.B)    { besideGonum(b, speed.Step) }
func BenchmarkDot(b *testing.B)     { besideGonum(b, speed.Dot) }
func BenchmarkAxpy(b *testing.B)    { besideGonum(b, speed.Axpy) }

func besideGonum(b *testing.B, kernel speed.Kernel) {
	for _, n := range []int{13, 1000, 1e6} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			v := speed.NewOperands(n, true)
			speedtest.Loop(b, "impl=hybridcg", kernel.Bytes(n), speed.Backend(vec.Active).Loop(kernel, v))
			speedtest.Loop(b, "impl=gonum", kernel.Bytes(n), speed.Gonum().Loop(kernel, v))
		})
	}
}

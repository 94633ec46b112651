package bench_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
	"github.com/hybridcg/hybridcg/kernels/gonumblas"
)

// The benchmarks here let the contenders take turns, and report our best time and
// each peer's best over it.

// A peer is a loop to set beside ours.
type peer struct {
	name string
	loop speed.Loop
}

// besides reports on ours and its peers, and returns our nanoseconds.
func besides(b *testing.B, threads int, ours speed.Loop, peers ...peer) float64 {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	loops := []speed.Loop{ours}
	for _, p := range peers {
		loops = append(loops, p.loop)
	}
	times := slices.Repeat([]float64{math.Inf(1)}, len(loops))
	for b.Loop() {
		for i, t := range speed.Fastest(100*time.Millisecond, loops...) {
			times[i] = min(times[i], t)
		}
	}
	b.ReportMetric(times[0], "ns/op")
	for i, p := range peers {
		b.ReportMetric(times[i+1]/times[0], "x-"+p.name)
	}
	return times[0]
}

// threadCounts holds 1 and, if that is more, all.
func threadCounts() []int { return slices.Compact([]int{1, runtime.GOMAXPROCS(0)}) }

func cubes(sizes ...int) (shapes []openblas.Shape) {
	for _, n := range sizes {
		shapes = append(shapes, openblas.Shape{M: n, N: n, K: n})
	}
	return shapes
}

// gemmShapes ends with the two products of a softmax regression.
func gemmShapes() []openblas.Shape {
	skinny := []openblas.Shape{{M: 1e4, N: 10, K: 100}, {M: 100, N: 10, K: 1e4}}
	all := cubes(2, 3, 4, 6, 8, 16, 23, 32, 64, 256, 1000, 2000)
	for _, s := range slices.Concat(cubes(2, 3, 4, 16, 32, 256, 1000), skinny, []openblas.Shape{{M: 1, N: 1000, K: 1000}, {M: 1000, N: 1000, K: 2}}) {
		for i := range 4 {
			if s.TransA, s.TransB = i&2 != 0, i&1 != 0; !slices.Contains(all, s) {
				all = append(all, s)
			}
		}
	}
	return sweep(append(cubes(16, 256), skinny...), all)
}

// BenchmarkGemm sets Dgemm and Sgemm beside gonum's and, on one thread and with
// -tags openblas, beside OpenBLAS's. A size is m × n × k.
func BenchmarkGemm(b *testing.B) {
	ours, theirs := gonumblas.Implementation{}, gonum.Implementation{}
	if _, missing := openblas.Open(); missing != nil {
		b.Run("openblas", func(b *testing.B) { b.Skip(missing) })
	}
	benchmarkGemm(b, "Dgemm", ours.Dgemm, theirs.Dgemm)
	benchmarkGemm(b, "Sgemm", ours.Sgemm, theirs.Sgemm)
}

func benchmarkGemm[T vec.Float](b *testing.B, routine string, ours, theirs speed.Gemm[T]) {
	lib, missing := openblas.Open()
	letter := map[bool]string{false: "N", true: "T"}
	for _, threads := range sweep([]int{1}, threadCounts()) {
		for _, s := range gemmShapes() {
			name := fmt.Sprintf("routine=%s%s%s/n=%dx%dx%d/threads=%d", routine, letter[s.TransA], letter[s.TransB], s.M, s.N, s.K, threads)
			b.Run(name, func(b *testing.B) {
				p, flops := speed.NewProduct[T](s), 2*float64(s.M)*float64(s.N)*float64(s.K)
				var peers []peer
				if flops <= 2e9 {
					peers = append(peers, peer{"gonum", p.InGo(theirs)})
				}
				if threads == 1 && missing == nil {
					peers = append(peers, peer{"openblas", p.InOpenBLAS(lib)})
				}
				b.ReportMetric(flops/besides(b, threads, p.InGo(ours), peers...), "GFLOPS")
			})
		}
	}
}

// beforeAndAfter times a use of package mat with gonum's BLAS and with ours.
func beforeAndAfter(b *testing.B, name string, use func()) {
	defer blas64.Use(blas64.Implementation())
	var loops []speed.Loop
	for _, impl := range goBLASes {
		loops = append(loops, func(reps int) {
			blas64.Use(impl.Float64)
			for range reps {
				use()
			}
		})
	}
	for _, threads := range sweep([]int{1}, threadCounts()) {
		b.Run(fmt.Sprintf("%s/threads=%d", name, threads), func(b *testing.B) {
			besides(b, threads, loops[1], peer{"gonum", loops[0]})
		})
	}
}

// BenchmarkSoftmax evaluates the loss of a softmax regression and its gradient.
// A size is samples × features × classes.
func BenchmarkSoftmax(b *testing.B) {
	for _, size := range sweep([][3]int{{1e4, 100, 10}}, [][3]int{{150, 4, 3}, {1000, 20, 5}, {1e4, 100, 10}, {1e4, 784, 10}, {2000, 500, 100}}) {
		samples, features, classes := size[0], size[1], size[2]
		x := mat.NewDense(samples, features, vectest.Random(1, samples*features))
		w := mat.NewDense(features, classes, vectest.Random(2, features*classes))
		var scores, grad mat.Dense
		beforeAndAfter(b, fmt.Sprintf("n=%dx%dx%d", samples, features, classes), func() {
			scores.Mul(x, w)
			var loss float64
			for i := range samples {
				loss += crossEntropy(scores.RawRowView(i), i%classes)
			}
			grad.Mul(x.T(), &scores)
			if math.IsNaN(loss) {
				b.Error("the loss is NaN")
			}
		})
	}
}

// crossEntropy returns the loss of one sample, and replaces its scores with their derivatives.
func crossEntropy(scores []float64, label int) float64 {
	top, sum := floats.Max(scores), 0.0
	margin := top - scores[label]
	for j, s := range scores {
		scores[j] = math.Exp(s - top)
		sum += scores[j]
	}
	floats.Scale(1/sum, scores)
	scores[label]--
	return margin + math.Log(sum)
}

package curvature_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/curvature"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

type function = func(grad, x []float64) float64

// A site is a Meter at a point of a function.
type site struct {
	curvature.Meter
	space       space.Space
	f           function
	evaluations int
	failure     error
}

func newSite(f function, x, lower []float64) *site {
	s := &site{f: f}
	s.space.Init(&space.Config{N: len(x), Backend: vec.Active, Bounded: lower != nil})
	if lower != nil {
		s.space.SetBounds(lower, nil)
	}
	s.space.Begin(slices.Clone(x), true)
	s.space.Measure(f(s.space.Arguments(false)))
	s.space.Move(0)
	s.Meter = curvature.New(&s.space, s)
	return s
}

func (s *site) Evaluate() error {
	s.evaluations++
	s.space.Measure(s.f(s.space.Arguments(false)))
	return s.failure
}

// request takes eight digits of f to matter.
func (s *site) request() curvature.Request {
	return curvature.Request{Tolerance: 1e-8 * math.Abs(s.space.Current.F), MaxStep: math.Inf(1)}
}

// measure has no guess at the scale.
func (s *site) measure(t *testing.T) curvature.Result {
	t.Helper()
	clear(s.space.D())
	result, _, err := s.Measure(s.request())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func Example() {
	s := newSite(func(grad, x []float64) float64 {
		grad[0], grad[1] = 2*x[0], 2e12*x[1]
		return 7 + x[0]*x[0] + 1e12*x[1]*x[1]
	}, []float64{1, 2e-6}, nil)
	clear(s.space.D()) // no guess at the scale
	result, _, err := s.Measure(curvature.Request{Tolerance: 1e-8, MaxStep: math.Inf(1)})
	fmt.Printf("f = %.3f, of which %.3f can be gained; %v\n", s.space.Current.F, result.Decrement, err)
	// Output: f = 12.000, of which 5.000 can be gained; <nil>
}

// A quadratic is fUnit·(1 + ½eᵀAe), with eᵢ = xᵢ/unitᵢ − 1. The units lie within 10^±9.
type quadratic struct {
	a     *mat.Dense
	unit  []float64
	fUnit float64
}

// newQuadratic makes A from random eigenvectors, and eigenvalues between 1 and the given condition number.
func newQuadratic(r *rand.Rand, n int, condition float64, saddle bool) quadratic {
	unit := func() float64 { return math.Pow(10, 18*r.Float64()-9) }
	q, eigenvalues := quadratic{new(mat.Dense), make([]float64, n), unit()}, make([]float64, n)
	for i := range n {
		q.unit[i], eigenvalues[i] = unit(), math.Pow(condition, r.Float64())
	}
	if saddle {
		eigenvalues[0] = -1
	}
	var qr mat.QR
	var vectors mat.Dense
	qr.Factorize(mat.NewDense(n, n, normals(r, n*n, 1)))
	qr.QTo(&vectors)
	q.a.Product(&vectors, mat.NewDiagDense(n, eigenvalues), vectors.T())
	return q
}

func normals(r *rand.Rand, n int, deviation float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = deviation * r.NormFloat64()
	}
	return v
}

func (q quadratic) eval(grad, x []float64) float64 {
	e := floats.DivTo(make([]float64, len(x)), x, q.unit)
	floats.AddConst(-1, e)
	f := 1.0
	for i := range e {
		slope := floats.Dot(q.a.RawRowView(i), e)
		f, grad[i] = f+e[i]*slope/2, q.fUnit*slope/q.unit[i]
	}
	return q.fUnit * f
}

func (q quadratic) point(e []float64) []float64 {
	x := slices.Clone(e)
	floats.AddConst(1, x)
	return floats.MulTo(x, x, q.unit)
}

// at returns a site at the given e, and f − min f there.
func (q quadratic) at(e []float64) (s *site, excess float64) {
	v := mat.NewVecDense(len(e), e)
	return newSite(q.eval, q.point(e), nil), q.fUnit * mat.Inner(v, q.a, v) / 2
}

// forSizes runs a seeded test several times for each n.
func forSizes(t *testing.T, sizes []int, test func(t *testing.T, r *rand.Rand, n int)) {
	for _, n := range sizes {
		t.Run(fmt.Sprint("n=", n), func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, uint64(n)))
			for range max(100/n, 3) {
				test(t, r, n)
			}
		})
	}
}

var denseSizes, largeSizes = []int{1, 2, 3, 5, 12, 50}, []int{51, 100}

func TestDecrementIsTheExcessInAnyUnits(t *testing.T) {
	forSizes(t, denseSizes, func(t *testing.T, r *rand.Rand, n int) {
		s, excess := newQuadratic(r, n, 1e6, false).at(normals(r, n, math.Pow(10, -1-6*r.Float64())))
		got := s.measure(t)
		if !(math.Abs(got.Decrement/excess-1) < 1e-3 && math.Abs(got.Resolved/excess-1) < 1e-3) || !got.Complete || got.Negative || got.Misfit != 0 {
			t.Errorf("got %+v, want a decrement of %v", got, excess)
		}
		if s.evaluations > 3*n {
			t.Errorf("%d evaluations", s.evaluations)
		}
	})
}

func TestInverseInvertsTheHessian(t *testing.T) {
	forSizes(t, denseSizes, func(t *testing.T, r *rand.Rand, n int) {
		q := newQuadratic(r, n, 1e3, false)
		s, _ := q.at(normals(r, n, 1e-3))
		s.measure(t)
		stride := n + 3
		h := slices.Repeat([]float64{math.NaN()}, n*stride)
		s.Inverse(h, stride)
		var got, want mat.Dense
		got.Apply(func(i, j int, _ float64) float64 { return h[i*stride+j] * q.fUnit / (q.unit[i] * q.unit[j]) }, q.a)
		if err := want.Inverse(q.a); err != nil || !mat.EqualApprox(&got, &want, 1e-5) {
			t.Errorf("got\n%.6g\nwant\n%.6g\n%v", mat.Formatted(&got), mat.Formatted(&want), err)
		}
	})
}

func TestLastDigitsOfXAreNotResolved(t *testing.T) {
	forSizes(t, denseSizes, func(t *testing.T, r *rand.Rand, n int) {
		q := newQuadratic(r, n, 1e3, false)
		x := slices.Clone(q.unit)
		for i := range x {
			x[i] = math.Nextafter(x[i], r.NormFloat64()*1e30)
		}
		if got := newSite(q.eval, x, nil).measure(t); got.Resolved != 0 || !(0 < got.Decrement && got.Decrement <= got.Rounding) {
			t.Errorf("got %+v, want a decrement within the rounding", got)
		}
	})
}

func TestSaddleIsNegative(t *testing.T) {
	check := func(t *testing.T, s *site) {
		t.Helper()
		if got := s.measure(t); !got.Negative || !math.IsInf(got.Decrement, 1) || !math.IsInf(got.Resolved, 1) {
			t.Errorf("got %+v", got)
		}
	}
	forSizes(t, denseSizes, func(t *testing.T, r *rand.Rand, n int) {
		s, _ := newQuadratic(r, n, 1e3, true).at(make([]float64, n))
		check(t, s)
	})
	// Without a matrix, the falling direction must lie near a variable.
	forSizes(t, largeSizes, func(t *testing.T, r *rand.Rand, n int) {
		q, i := newQuadratic(r, n, 2, false), r.IntN(n)
		q.a.Set(i, i, -1)
		s, _ := q.at(make([]float64, n))
		check(t, s)
	})
	t.Run("1+xy", func(t *testing.T) {
		check(t, newSite(func(grad, x []float64) float64 {
			grad[0], grad[1] = x[1], x[0]
			return 1 + x[0]*x[1]
		}, []float64{0, 0}, nil))
	})
}

func TestWithoutAMatrixTheDecrementIsALowerBound(t *testing.T) {
	forSizes(t, largeSizes, func(t *testing.T, r *rand.Rand, n int) {
		for _, deviation := range []float64{1e-2, 1e-7} { // on both sides of the tolerance
			s, excess := newQuadratic(r, n, 10, false).at(normals(r, n, deviation))
			got := s.measure(t)
			if share := got.Decrement / excess; !(0.05 < share && share < 1.001) || got.Complete || got.Negative {
				t.Errorf("got %+v, which is %.3g of the excess", got, share)
			}
			if s.evaluations > 12 {
				t.Errorf("%d evaluations", s.evaluations)
			}
		}
	})
}

func TestScaleUndoesTheUnits(t *testing.T) {
	forSizes(t, []int{2, 12, 100}, func(t *testing.T, r *rand.Rand, n int) {
		q := newQuadratic(r, n, 2, false)
		s, _ := q.at(normals(r, n, 0.1))
		clear(s.space.D())
		if err := s.Scale(s.request()); err != nil {
			t.Fatal(err)
		}
		for i, got := range s.space.D() { // the curvatures span 36 orders
			if want := q.unit[i] * q.unit[i] / (q.fUnit * q.a.At(i, i)); !(math.Abs(math.Log10(got/want)) < 2) {
				t.Errorf("1/H[%d] = %.3g, want %.3g", i, got, want)
			}
		}
	})
}

func TestHeldVariableIsLeftOut(t *testing.T) {
	forSizes(t, []int{2, 5, 12}, func(t *testing.T, r *rand.Rand, n int) {
		q, e := newQuadratic(r, n, 10, false), normals(r, n, 1e-2)
		e[0] = 1 // so f presses it on its bound
		x, lower := q.point(e), slices.Repeat([]float64{math.Inf(-1)}, n)
		lower[0] = x[0]

		var g, newton mat.VecDense
		g.MulVec(q.a.Slice(1, n, 0, n), mat.NewVecDense(n, e))
		if err := newton.SolveVec(q.a.Slice(1, n, 1, n), &g); err != nil {
			t.Fatal(err)
		}
		got := newSite(func(grad, x []float64) float64 {
			if x[0] < lower[0] {
				t.Error("a probe has crossed the bound")
			}
			return q.eval(grad, x)
		}, x, lower).measure(t)
		if want := q.fUnit * mat.Dot(&g, &newton) / 2; !(math.Abs(got.Decrement/want-1) < 1e-3) {
			t.Errorf("got %+v, want a decrement of %v", got, want)
		}
	})
}

func TestKinkIsAMisfit(t *testing.T) {
	s := newSite(func(grad, x []float64) float64 {
		grad[0] = math.Copysign(1, x[0]-1)
		return 1 + math.Abs(x[0]-1)
	}, []float64{1}, nil)
	if got := s.measure(t); !(got.Misfit > 0) {
		t.Errorf("got %+v", got)
	}
}

func TestNoiseIsOfTheSizeThatWasAdded(t *testing.T) {
	for _, amplitude := range []float64{0, 1e-9, 1e-3} {
		r := rand.New(rand.NewPCG(1, 2))
		s := newSite(func(grad, x []float64) float64 {
			grad[0] = 2 * x[0]
			return x[0]*x[0] + amplitude*r.Float64()
		}, []float64{1}, nil)
		s.space.D()[0] = -1
		got, err := s.Noise(8, 1, 1)
		if err != nil || !(amplitude <= got.Level && got.Level <= 4*amplitude+1e-11) || got.BlursSlope {
			t.Errorf("amplitude %v: got %+v, %v", amplitude, got, err)
		}
	}
}

func TestAnErrorEndsTheMeasurement(t *testing.T) {
	forSizes(t, []int{12, 51}, func(t *testing.T, r *rand.Rand, n int) {
		s, _ := newQuadratic(r, n, 10, false).at(normals(r, n, 0.1))
		s.failure = errors.New("no evaluations are left")
		if _, _, err := s.Measure(s.request()); !errors.Is(err, s.failure) || s.evaluations != 1 {
			t.Errorf("got %v after %d evaluations", err, s.evaluations)
		}
	})
}

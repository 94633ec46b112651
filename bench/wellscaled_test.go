package bench_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/problems"
)

// wellScaled returns problems whose variables are alike, where a learnt scale can only do harm.
func wellScaled() (cases []problems.Case) {
	random := rand.New(rand.NewPCG(1, 2))
	normals := func(n int, deviation float64) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = deviation * random.NormFloat64()
		}
		return v
	}
	matrix := func(rows, columns int) *mat.Dense { return mat.NewDense(rows, columns, normals(rows*columns, 1)) }
	add := func(name string, start []float64, f func(grad, x []float64) float64) {
		cases = append(cases, problems.Case{Name: name, N: len(start), Eval: f, X0: func() []float64 { return slices.Clone(start) }})
	}
	for _, size := range [][2]int{{8, 3}, {30, 5}, {100, 2}, {60, 10}} {
		features, classes := size[0], size[1]
		add("softmax", make([]float64, features*classes), softmax(matrix(8*features, features), matrix(8*features, classes), matrix(features, classes)))
	}
	for _, size := range [][3]int{{12, 10, 2}, {40, 30, 3}, {80, 60, 5}} {
		rows, columns, rank := size[0], size[1], size[2]
		var target mat.Dense
		target.Mul(matrix(rows, rank+2), matrix(rank+2, columns))
		add("factorisation", normals((rows+columns)*rank, 0.3), factorisation(&target, rank))
	}
	for _, n := range []int{20, 100, 300} {
		add("least-squares", make([]float64, n), leastSquares(matrix(n+n/4, n), normals(n+n/4, 1)))
	}
	for _, side := range []int{12, 60} {
		add(fmt.Sprint("membrane", side), make([]float64, side*side), membrane(side, normals(side*side, 1)))
	}
	return cases
}

// softmax is the cross-entropy plus ‖W‖²/2, on labels that the true weights and the noise choose.
func softmax(data, noise, truth *mat.Dense) func(grad, x []float64) float64 {
	features, classes := truth.Dims()
	var scores mat.Dense
	scores.Mul(data, truth)
	scores.Scale(1/math.Sqrt(float64(features)), &scores)
	scores.Add(&scores, noise)
	return func(grad, x []float64) float64 {
		var z mat.Dense
		z.Mul(data, mat.NewDense(features, classes, x))
		f := floats.Dot(x, x) / 2
		for i := range z.RawMatrix().Rows {
			row, label := z.RawRowView(i), floats.MaxIdx(scores.RawRowView(i))
			norm := floats.LogSumExp(row)
			f += norm - row[label]
			for k := range row {
				row[k] = math.Exp(row[k] - norm)
			}
			row[label]--
		}
		mat.NewDense(features, classes, grad).Mul(data.T(), &z)
		floats.Add(grad, x)
		return f
	}
}

// factorisation is ‖UVᵀ − target‖²/2 + ‖x‖²/20.
func factorisation(target *mat.Dense, rank int) func(grad, x []float64) float64 {
	rows, columns := target.Dims()
	split := func(v []float64) (_, _ *mat.Dense) {
		return mat.NewDense(rows, rank, v[:rows*rank]), mat.NewDense(columns, rank, v[rows*rank:])
	}
	return func(grad, x []float64) float64 {
		u, v := split(x)
		gradU, gradV := split(grad)
		var r mat.Dense
		r.Mul(u, v.T())
		r.Sub(&r, target)
		gradU.Mul(&r, v)
		gradV.Mul(r.T(), u)
		floats.AddScaled(grad, 0.1, x)
		return floats.Dot(r.RawMatrix().Data, r.RawMatrix().Data)/2 + floats.Dot(x, x)/20
	}
}

func leastSquares(a *mat.Dense, b []float64) func(grad, x []float64) float64 {
	return func(grad, x []float64) (f float64) {
		clear(grad)
		for i := range b {
			r := floats.Dot(a.RawRowView(i), x) - b[i]
			f += r * r / 2
			floats.AddScaled(grad, r, a.RawRowView(i))
		}
		return f
	}
}

// membrane is a square net of springs, which stiffen slightly, under a load.
func membrane(side int, load []float64) func(grad, x []float64) float64 {
	return func(grad, x []float64) (f float64) {
		for i, u := range x {
			pull := 4 * u
			for _, j := range [...]int{i - side, i + side, i - 1, i + 1} {
				if j >= 0 && j < len(x) && (j/side == i/side || j%side == i%side) {
					pull -= x[j]
				}
			}
			f += u*pull/2 + u*u*u*u/4000 - load[i]*u
			grad[i] = pull + u*u*u/1000 - load[i]
		}
		return f
	}
}

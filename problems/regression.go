package problems

import (
	"math"
	"math/rand/v2"
)

const (
	logisticFeatures       = 150
	robustFeatures         = 100
	poissonFeatures        = 1000
	sparseLogisticFeatures = 10000
	softmaxFeatures        = 40
	softmaxClasses         = 8
)

// loss returns the cost of the prediction z for the response y, and its derivative by z.
type loss func(z, y float64) (f, dz float64)

// logisticLoss is log(1 + exp(−yz)) for y = ±1, in a form that cannot overflow.
func logisticLoss(z, y float64) (f, dz float64) {
	margin := y * z
	e := math.Exp(-math.Abs(margin))
	if margin < 0 {
		return math.Log1p(e) - margin, -y / (1 + e)
	}
	return math.Log1p(e), -y * e / (1 + e)
}

func squaredLoss(z, y float64) (f, dz float64) { return sq(z - y), 2 * (z - y) }

// softHuberLoss is √(1 + r²) − 1 of the residual r: quadratic near 0 and linear far from it.
func softHuberLoss(z, y float64) (f, dz float64) {
	root := math.Sqrt(1 + sq(z-y))
	return root - 1, (z - y) / root
}

func poissonLoss(z, y float64) (f, dz float64) {
	mean := math.Exp(z)
	return mean - y*z, mean - y
}

// cauchyLoss is not convex: its pull fades for outliers.
func cauchyLoss(z, y float64) (f, dz float64) {
	r := z - y
	return math.Log1p(r * r), 2 * r / (1 + r*r)
}

// response draws an observation for the true prediction z.
type response func(rng *rand.Rand, z float64) float64

func drawWithNoise(rng *rand.Rand, z float64) float64 { return z + 0.3*rng.NormFloat64() }

func drawLabel(rng *rand.Rand, z float64) float64 {
	if rng.Float64() < 1/(1+math.Exp(-z)) {
		return 1
	}
	return -1
}

// drawCount counts the arrivals of a unit Poisson process before the time exp(z).
func drawCount(rng *rand.Rand, z float64) (count float64) {
	for left := math.Exp(z) - rng.ExpFloat64(); left > 0; left -= rng.ExpFloat64() {
		count++
	}
	return count
}

func drawWithOutliers(rng *rand.Rand, z float64) float64 {
	if rng.Float64() < 0.15 {
		return z + 20*rng.NormFloat64()
	}
	return drawWithNoise(rng, z)
}

// correlatedRows draws rows whose neighbouring features have correlation rho,
// and whose scales fall from 1 to 1/spread.
func correlatedRows(rng *rand.Rand, count, features int, rho, spread float64) [][]float64 {
	rows := make([][]float64, count)
	for i := range rows {
		rows[i] = normals(rng, features, math.Sqrt(1-rho*rho))
		state := rng.NormFloat64()
		for j, innovation := range rows[i] {
			state = rho*state + innovation
			rows[i][j] = state / geometric(1, spread, j, features)
		}
	}
	return rows
}

// denseRegression is Σ cost(aᵢᵀx, yᵢ) + ½λ‖x‖², from x = 0.
func denseRegression(rng *rand.Rand, rows [][]float64, truth []float64, draw response, cost loss, lambda float64) (objective, []float64) {
	y := make([]float64, len(rows))
	for i, row := range rows {
		y[i] = draw(rng, dot(row, truth))
	}
	return func(g, x []float64) float64 {
		sum := ridge(g, x, lambda)
		for i, row := range rows {
			f, dz := cost(dot(row, x), y[i])
			sum += f
			axpy(dz, row, g)
		}
		return sum
	}, make([]float64, len(truth))
}

func logisticRegression(rng *rand.Rand) (objective, []float64) {
	rows := correlatedRows(rng, 500, logisticFeatures, 0.8, 30)
	return denseRegression(rng, rows, normals(rng, logisticFeatures, 0.5), drawLabel, logisticLoss, 0.05)
}

func robustRegression(rng *rand.Rand) (objective, []float64) {
	rows := correlatedRows(rng, 600, robustFeatures, 0.7, 10)
	return denseRegression(rng, rows, normals(rng, robustFeatures, 1), drawWithOutliers, cauchyLoss, 0)
}

type cell struct {
	feature int
	value   float64
}

type sparseRow []cell

func (row sparseRow) dot(x []float64) (z float64) {
	for _, e := range row {
		z += e.value * x[e.feature]
	}
	return z
}

// skewedRows draws rows in which a few features are common and most are rare, as words are.
func skewedRows(rng *rand.Rand, count, perRow, features int) []sparseRow {
	rows := make([]sparseRow, count)
	for i := range rows {
		rows[i] = make(sparseRow, perRow)
		for j := range rows[i] {
			u := rng.Float64()
			rows[i][j].feature = int(u * u * u * float64(features))
			rows[i][j].value = 0.5 + rng.Float64()
		}
	}
	return rows
}

// sparseRegression is denseRegression on sparse rows.
func sparseRegression(rng *rand.Rand, rows []sparseRow, truth []float64, draw response, cost loss, lambda float64) (objective, []float64) {
	y := make([]float64, len(rows))
	for i, row := range rows {
		y[i] = draw(rng, row.dot(truth))
	}
	return func(g, x []float64) float64 {
		sum := ridge(g, x, lambda)
		for i, row := range rows {
			f, dz := cost(row.dot(x), y[i])
			sum += f
			for _, e := range row {
				g[e.feature] += dz * e.value
			}
		}
		return sum
	}, make([]float64, len(truth))
}

func poissonRegression(rng *rand.Rand) (objective, []float64) {
	rows := skewedRows(rng, 4000, 8, poissonFeatures)
	return sparseRegression(rng, rows, normals(rng, poissonFeatures, 0.3), drawCount, poissonLoss, 0.5)
}

func sparseLogistic(rng *rand.Rand) (objective, []float64) {
	rows := skewedRows(rng, 2500, 16, sparseLogisticFeatures)
	return sparseRegression(rng, rows, normals(rng, sparseLogisticFeatures, 0.7), drawLabel, logisticLoss, 0.05)
}

func softmaxRegression(rng *rand.Rand) (objective, []float64) {
	rows := correlatedRows(rng, 250, softmaxFeatures, 0.6, 10)
	return classifier(rng, rows, normals(rng, softmaxClasses*softmaxFeatures, 0.7), 0.02)
}

// classifier is the cross-entropy of a linear classifier, plus ½λ‖x‖², from x = 0.
// x holds the weights of one class after another, for at most softmaxClasses.
func classifier(rng *rand.Rand, rows [][]float64, truth []float64, lambda float64) (objective, []float64) {
	labels := make([]int, len(rows))
	for i, row := range rows {
		// The largest score after Gumbel noise follows the softmax distribution.
		best := math.Inf(-1)
		for k := range len(truth) / len(row) {
			if score := dot(row, truth[k*len(row):]) - math.Log(rng.ExpFloat64()); score > best {
				best, labels[i] = score, k
			}
		}
	}
	return func(g, x []float64) float64 {
		f := ridge(g, x, lambda)
		for i, row := range rows {
			f += crossEntropy(g, x, row, labels[i])
		}
		return f
	}, make([]float64, len(truth))
}

// crossEntropy adds one sample's gradient to g and returns its loss.
func crossEntropy(g, x, row []float64, label int) float64 {
	var scores, odds [softmaxClasses]float64
	classes := len(x) / len(row)
	top, total := math.Inf(-1), 0.0
	for k := range classes {
		scores[k] = dot(row, x[k*len(row):])
		top = max(top, scores[k])
	}
	for k := range classes {
		odds[k] = math.Exp(scores[k] - top)
		total += odds[k]
	}
	odds[label] -= total
	for k := range classes {
		axpy(odds[k]/total, row, g[k*len(row):])
	}
	return top - scores[label] + math.Log(total)
}

package problems

import (
	"math"
	"math/rand/v2"
)

// A design describes a matrix of observations as they come, not standardised.
type design struct {
	rows, columns int
	// The deviations of the measured columns run from 10^low to 10^high, in random order.
	low, high float64
	// Each measured column's mean is drawn from 0 to this many deviations.
	offset float64
	// intercept makes one column all ones, and levels makes that many the
	// indicators of a category. The rest are measured.
	intercept bool
	levels    int
	// filled, if set, is how many measured columns are not zero in a row.
	filled int
	// nonNegative replaces the negative true coefficients by 0.
	nonNegative bool
}

// A family is a kind of regression with one prediction for each row.
type family struct {
	draw   response
	cost   loss
	signal float64 // the deviation of the true predictions
	lambda float64
}

var (
	linear   = family{drawWithNoise, squaredLoss, 1, 1e-3}
	logistic = family{drawLabel, logisticLoss, 1.5, 1}
	poisson  = family{drawCount, poissonLoss, 0.5, 0.1}
	huber    = family{drawWithOutliers, softHuberLoss, 2, 0.01}
	cauchy   = family{drawWithOutliers, cauchyLoss, 1, 0.01}
)

// No deviation exceeds 10⁴, which keeps the rounding of the gradient well under 1e-6.
var raw = []synthetic{
	linear.on("raw-linear", design{rows: 100, columns: 5, low: -1, high: 3, offset: 3, intercept: true}),
	linear.on("raw-linear", design{rows: 200, columns: 25, low: -3, high: 3}),
	linear.on("raw-linear", design{rows: 400, columns: 80, low: 0, high: 2, offset: 1, intercept: true, levels: 12}),
	linear.on("raw-linear", design{rows: 2000, columns: 500, low: -1, high: 2, filled: 10}),
	logistic.on("raw-logistic", design{rows: 300, columns: 8, low: -1, high: 4, offset: 4, intercept: true}),
	logistic.on("raw-logistic", design{rows: 400, columns: 30, low: -2, high: 3, offset: 2, intercept: true, levels: 6}),
	logistic.on("raw-logistic", design{rows: 400, columns: 70, low: 0, high: 3}),
	logistic.on("raw-logistic", design{rows: 500, columns: 120, low: 0, high: 2, offset: 1, intercept: true}),
	logistic.on("raw-logistic", design{rows: 3000, columns: 1000, low: -1, high: 2, offset: 2, intercept: true, filled: 10}),
	poisson.on("raw-poisson", design{rows: 200, columns: 6, low: -2, high: 2, offset: 3, intercept: true}),
	poisson.on("raw-poisson", design{rows: 400, columns: 20, low: 0, high: 3, offset: 2, intercept: true, levels: 10}),
	poisson.on("raw-poisson", design{rows: 400, columns: 60, low: -2, high: 3}),
	poisson.on("raw-poisson", design{rows: 1500, columns: 300, low: -1, high: 1, offset: 1, levels: 50, filled: 8}),
	huber.on("raw-huber", design{rows: 150, columns: 10, low: -2, high: 4}),
	huber.on("raw-huber", design{rows: 300, columns: 40, low: -1, high: 2, offset: 2, intercept: true}),
	huber.on("raw-huber", design{rows: 1200, columns: 200, low: -1, high: 3, intercept: true, levels: 20, filled: 12}),
	huber.on("raw-huber", design{rows: 3000, columns: 700, low: -1, high: 1, offset: 1, filled: 8}),
	cauchy.on("raw-cauchy", design{rows: 150, columns: 7, low: 0, high: 2, offset: 5, intercept: true}),
	cauchy.on("raw-cauchy", design{rows: 300, columns: 16, low: -2, high: 3, offset: 1, levels: 4}),
	cauchy.on("raw-cauchy", design{rows: 500, columns: 50, low: -1, high: 3}),
	rawSoftmax(3, design{rows: 150, columns: 5, low: -1, high: 2, offset: 3, intercept: true}),
	rawSoftmax(4, design{rows: 200, columns: 12, low: -1, high: 3}),
	rawSoftmax(5, design{rows: 250, columns: 20, low: -1, high: 2, offset: 1, intercept: true, levels: 5}),
	rawSoftmax(8, design{rows: 250, columns: 30, low: 0, high: 2, intercept: true}),
}

func rawCases() []Case {
	cases := make([]Case, len(raw))
	for i, s := range raw {
		cases[i] = s.lazyCase()
	}
	return cases
}

func (f family) on(name string, d design) synthetic {
	return synthetic{name, d.columns, func(rng *rand.Rand) (objective, []float64) {
		rows, units := d.draw(rng)
		truth := d.coefficients(rng, units, f.signal)
		if d.filled > 0 {
			return sparseRegression(rng, rows, truth, f.draw, f.cost, f.lambda)
		}
		return denseRegression(rng, densify(rows, d.columns), truth, f.draw, f.cost, f.lambda)
	}}
}

func rawSoftmax(classes int, d design) synthetic {
	return synthetic{"raw-softmax", classes * d.columns, func(rng *rand.Rand) (objective, []float64) {
		rows, units := d.draw(rng)
		var truth []float64
		for range classes {
			truth = append(truth, d.coefficients(rng, units, logistic.signal)...)
		}
		return classifier(rng, densify(rows, d.columns), truth, logistic.lambda)
	}}
}

// draw returns the rows, and the typical size of a cell in each column. The measured
// columns come first, and share a factor that gives each pair a correlation of 0.2.
func (d design) draw(rng *rand.Rand) (rows []sparseRow, units []float64) {
	const correlation = 0.2
	measured := d.columns - d.levels
	if d.intercept {
		measured--
	}
	deviations, means := make([]float64, measured), make([]float64, measured)
	for j, rank := range rng.Perm(measured) {
		deviations[j] = geometric(math.Pow(10, d.low), math.Pow(10, d.high), rank, measured)
		means[j] = d.offset * rng.Float64() * deviations[j]
		units = append(units, math.Hypot(deviations[j], means[j]))
	}
	for len(units) < d.columns {
		units = append(units, 1)
	}

	rows = make([]sparseRow, d.rows)
	for i := range rows {
		shared, present := math.Sqrt(correlation)*rng.NormFloat64(), rng.Perm(measured)
		if d.filled > 0 {
			present = present[:d.filled]
		}
		for _, j := range present {
			rows[i] = append(rows[i], cell{j, means[j] + deviations[j]*(shared+math.Sqrt(1-correlation)*rng.NormFloat64())})
		}
		if d.levels > 0 {
			rows[i] = append(rows[i], cell{measured + int(sq(rng.Float64())*float64(d.levels)), 1}) // later levels are rarer
		}
		if d.intercept {
			rows[i] = append(rows[i], cell{d.columns - 1, 1})
		}
	}
	return rows, units
}

// coefficients gives every column a like share in predictions of about the given deviation.
func (d design) coefficients(rng *rand.Rand, units []float64, signal float64) []float64 {
	perRow := d.columns
	if d.filled > 0 {
		perRow = d.filled
	}
	truth := normals(rng, d.columns, signal/math.Sqrt(float64(perRow)))
	for j := range truth {
		truth[j] /= units[j]
		if d.nonNegative {
			truth[j] = max(truth[j], 0)
		}
	}
	return truth
}

func densify(rows []sparseRow, columns int) [][]float64 {
	dense := make([][]float64, len(rows))
	for i, row := range rows {
		dense[i] = make([]float64, columns)
		for _, c := range row {
			dense[i][c.feature] += c.value
		}
	}
	return dense
}

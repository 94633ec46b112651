package fit

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/solver/fit/internal/qr"
	"github.com/hybridcg/hybridcg/solver/fit/internal/trust"
	"github.com/hybridcg/hybridcg/solver/internal/box"
)

// A summary keeps what a Result's methods need of a run, which is nothing that grows with the rows.
type summary struct {
	run    uint64
	x      []float64
	names  []string
	status []Status // Determined stands for any free parameter

	r         qr.Triangle // of the free parameters' columns, with norms of 1, after pivoting
	order     []int
	norms     []float64
	work      []float64
	rank      int
	tolerance float64
	scatter   float64 // the standard deviation of a residual over its Sigma
}

func newSummary(n int) *summary {
	floats := make([]float64, 3*n+1)
	return &summary{x: floats[:n], norms: floats[n : 2*n], work: floats[2*n:], status: make([]Status, n), r: qr.NewTriangle(n), order: make([]int, n)}
}

// result describes the current point, at which the run has ended with err.
func (f *Fitter) result(err error) Result {
	p, s := f.current, f.summary
	norm := p.norm
	if f.set.Loss != Squared {
		norm = qr.Norm(p.plain)
		p.qr.Factor(p.jac, f.objective.plainWeights(), p.plain, norm)
	}
	copy(s.x, p.x)
	copy(s.norms, p.qr.Norms)
	s.r.Set(p.qr.R)
	s.names, s.tolerance = f.set.Names, f.objective.rankTolerance()
	undetermined := f.undetermined(err)
	for j, x := range p.x {
		s.status[j] = boundStatus(f.set.box(), j, x)
		idle := undetermined && f.curvature.scale[j] == 0
		if s.status[j] != Determined || idle {
			s.r.ScaleColumn(j, 0)
		}
		if s.status[j] == Determined && (idle || undetermined && j == f.curvature.suspect) {
			s.status[j] = Undetermined
		}
		if err != nil && !undetermined && s.status[j] != Fixed {
			s.status[j] = NotConverged
		}
	}
	s.rank = s.r.Pivot(s.order, s.tolerance, s.work)
	s.scatter = f.scatter(norm, s.rank)
	return Result{
		SumSquares: norm * norm, Cost: p.norm * p.norm, DegreesOfFreedom: len(p.r) - s.rank,
		summary: s, run: s.run,
	}
}

// boundStatus returns Determined for any parameter that is off its bounds.
func boundStatus(b box.Box, j int, x float64) Status {
	switch lower, upper := b.At(j); {
	case lower == upper:
		return Fixed
	case x == lower || x == upper:
		return AtBound
	}
	return Determined
}

// scatter returns the s for which the covariance is s²(JᵀJ)⁻¹, where J knows of Sigma but not of the loss.
func (f *Fitter) scatter(norm float64, rank int) float64 {
	freedom := float64(len(f.current.r) - rank)
	switch {
	case f.set.Loss == Squared && f.set.Sigma != nil && !f.set.RelativeSigma:
		return 1
	case freedom <= 0:
		return math.NaN()
	case f.set.Loss == Squared:
		return norm / math.Sqrt(freedom)
	}
	// Huber's estimate, s = √(Σψ²/freedom)/mean ψ′. A fit can pass through as many rows as its rank,
	// whatever the scatter, so the mean leaves out that many that have ψ′ = 1.
	sum := -float64(rank)
	for i, r := range f.current.plain {
		psi, slope := f.set.Loss.influence(r / f.set.LossScale)
		f.remainder[i] = psi
		sum += slope
	}
	if !(sum > 0) {
		return math.Inf(1)
	}
	return f.set.LossScale * qr.Norm(f.remainder) * math.Sqrt(freedom) / sum
}

// analyse returns each parameter's status, and for a Determined one its row of R⁻¹.
func (s *summary) analyse() (status []Status, rows [][]float64) {
	status, rows = append(status, s.status...), make([][]float64, len(s.x))
	for k, j := range s.order {
		if status[j] != Determined {
			continue
		}
		row := make([]float64, len(s.x))
		row[k] = 1
		s.r.SolveTransposed(row)
		if rows[j] = row; k >= s.rank || s.inNullSpace(row) {
			status[j] = Undetermined
		}
	}
	return status, rows
}

// inNullSpace reports whether a dependent column leans on the one that has the given row of R⁻¹,
// by more than the columns' errors explain.
func (s *summary) inNullSpace(row []float64) bool {
	limit := min(8*s.tolerance*qr.Norm(row), 1e-2)
	for k := s.rank; k < len(row); k++ {
		coefficient := 0.0
		for i := range s.rank {
			coefficient += row[i] * s.r.Row(i)[k]
		}
		if math.Abs(coefficient) > limit {
			return true
		}
	}
	return false
}

// spread returns the standard error, and the variance, of a parameter that is not Determined.
func (s Status) spread() float64 {
	switch s {
	case Fixed:
		return 0
	case Undetermined:
		return math.Inf(1)
	}
	return math.NaN()
}

// stdErr takes no square, so it serves in units where the covariance overflows.
func (s *summary) stdErr() []float64 {
	status, rows := s.analyse()
	errs := make([]float64, len(status))
	for j := range errs {
		if errs[j] = status[j].spread(); status[j] == Determined {
			errs[j] = s.scatter / s.norms[j] * qr.Norm(rows[j])
		}
	}
	return errs
}

func (s *summary) covariance() *mat.SymDense {
	status, rows := s.analyse()
	return assemble(status, func(j, k int) float64 {
		return s.scatter / s.norms[j] * trust.Dot(rows[j], rows[k]) * (s.scatter / s.norms[k])
	})
}

// assemble builds a covariance matrix, given the elements for Determined parameters.
func assemble(status []Status, element func(j, k int) float64) *mat.SymDense {
	c := mat.NewSymDense(len(status), nil)
	for j, first := range status {
		for k, second := range status[:j+1] {
			switch {
			case first == Determined && second == Determined:
				c.SetSym(k, j, element(j, k))
			case j == k:
				c.SetSym(k, j, first.spread())
			case first != Fixed && second != Fixed:
				c.SetSym(k, j, math.NaN())
			}
		}
	}
	return c
}

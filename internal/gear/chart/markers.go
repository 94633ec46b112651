package chart

import (
	"sort"

	"gonum.org/v1/plot/plotter"
)

const (
	fewPoints      = 24 // a curve with no more has a marker on each
	marksPerSeries = 6
)

// marks places the markers of the i-th series. On a dense curve they are spread
// evenly and staggered between series, so that curves which coincide all show.
func (l Lines) marks(points plotter.XYs, i int) plotter.XYs {
	if len(points) < 2 || len(points) <= fewPoints && !l.Steps {
		return points
	}
	first, last := points[0].X, points[len(points)-1].X
	stagger := (float64(i) + 0.5) / float64(len(l.Series))
	marks := make(plotter.XYs, marksPerSeries)
	for k := range marks {
		x := l.X.between(first, last, (float64(k)+stagger)/marksPerSeries)
		next := sort.Search(len(points), func(j int) bool { return points[j].X > x })
		marks[k] = points[max(next-1, 0)]
		if l.Steps {
			marks[k].X = x
		}
	}
	return marks
}

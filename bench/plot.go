package bench

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/hybridcg/hybridcg/internal/gear/chart"
)

// Plot draws the profiles (see [Results.Profile]) into dir, which it creates if need
// be: profile-iterations, profile-evaluations and profile-time, each as .svg and .png.
func (r Results) Plot(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	t := tabulate(r).sameMinimum()
	for cost, name := range costNames {
		stem := filepath.Join(dir, "profile-"+name)
		if err := t.chart(Cost(cost)).Save(stem+".svg", stem+".png"); err != nil {
			return err
		}
	}
	return nil
}

func (t table) chart(cost Cost) chart.Lines {
	profiles := make([]profile, len(t.methods))
	worst := 2.0
	for m := range profiles {
		profiles[m] = t.profile(m, cost)
		worst = slices.Max(append([]float64{worst}, profiles[m].ratios...))
	}
	end := math.Pow(worst, 1.05) // leaves room to see where each curve levels off

	lines := chart.Lines{
		Title: fmt.Sprintf("Performance profile of %s, %d cases", costNames[cost], len(t.rows)),
		X:     chart.Axis{Label: "τ (log scale)", Log: true, Min: 1, Max: end},
		Y:     chart.Axis{Label: "share solved within τ times the best", Min: 0.8, Max: 1},
		Steps: true,
	}
	for m, p := range profiles {
		curve := chart.Series{Name: t.methods[m], X: slices.Compact(slices.Concat([]float64{1}, p.ratios, []float64{end}))}
		for _, tau := range curve.X {
			curve.Y = append(curve.Y, p.share(tau))
		}
		lines.Series = append(lines.Series, curve)
		lines.Y.Min = min(lines.Y.Min, math.Floor(5*curve.Y[0])/5) // no empty band below the curves
	}
	return lines
}

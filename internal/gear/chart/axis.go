package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// An Axis spans Min to Max, or the data if those two are equal.
type Axis struct {
	Label    string
	Log      bool
	Whole    bool // a linear axis of counts, with ticks only at whole numbers
	Min, Max float64
}

func (a Axis) shows(v float64) bool {
	return !math.IsNaN(v) && !math.IsInf(v, 0) && (v > 0 || !a.Log)
}

// between returns the value that lies a fraction t of the way from lo to hi on the page.
func (a Axis) between(lo, hi, t float64) float64 {
	if a.Log {
		return math.Pow(lo, 1-t) * math.Pow(hi, t)
	}
	return lo + t*(hi-lo)
}

// apply sets up an axis that already spans the data.
func (a Axis) apply(axis *plot.Axis) {
	switch {
	case a.Min != a.Max:
		axis.Min, axis.Max = a.Min, a.Max
	case axis.Min > axis.Max: // no data
		axis.Min, axis.Max = 1, 10
	case axis.Min == axis.Max && a.Log: // gonum would widen it by 1, perhaps below 0
		axis.Min, axis.Max = axis.Min/2, axis.Max*2
	}
	switch {
	case a.Log:
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	case a.Whole:
		axis.Tick.Marker = plot.TickerFunc(wholeTicks)
	}
}

// wholeTicks labels the multiples of 1, 2 or 5 times a power of ten, in the finest such steps of which the axis holds at most eight.
func wholeTicks(lo, hi float64) []plot.Tick {
	step, growth := 1.0, [...]float64{2, 2.5, 2}
	for i := 0; hi-lo > 8*step; i++ {
		step *= growth[i%len(growth)]
	}
	var ticks []plot.Tick
	for v := step * math.Ceil(lo/step); v <= hi; v += step {
		ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v, 'f', 0, 64)})
	}
	return ticks
}

// logTicks labels at most about ten round values, more of them to a decade on a short axis.
func logTicks(lo, hi float64) []plot.Tick {
	decades := math.Log10(hi) - math.Log10(lo)
	mantissas := []string{"1"}
	switch {
	case decades < 0.25:
		return plot.DefaultTicks{}.Ticks(lo, hi)
	case decades < 1:
		mantissas = []string{"1", "1.2", "1.5", "2", "3", "4", "5", "7"}
	case decades < 3:
		mantissas = []string{"1", "2", "5"}
	}
	stride := int(decades/9) + 1
	var ticks []plot.Tick
	for e := int(math.Floor(math.Log10(lo))); e <= int(math.Ceil(math.Log10(hi))); e++ {
		for _, m := range mantissas {
			label := m + "e" + strconv.Itoa(e)
			v, err := strconv.ParseFloat(label, 64)
			if err != nil || v < lo || v > hi || e%stride != 0 {
				continue
			}
			if lo >= 1e-3 && hi < 1e5 {
				label = strconv.FormatFloat(v, 'f', -1, 64)
			}
			ticks = append(ticks, plot.Tick{Value: v, Label: label})
		}
	}
	return ticks
}

// Package chart draws the project's line charts in one style, which reads in grey
// too: each series has its own dashes and marker, and the legend stands beside the plot.
package chart

import (
	"bytes"
	"os"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Lines is a line chart.
type Lines struct {
	Title  string
	X, Y   Axis
	Series []Series
	Level  *Level // nil for none
	Steps  bool   // each y holds until the next x
}

// A Series is one curve, with X ascending and as long as Y. Points that the axes
// cannot show are left out: NaN, ±Inf, and on a log axis those not above 0.
type Series struct {
	Name  string // for the legend; empty leaves it out
	X, Y  []float64
	Look  Look
	Shift int // is added to the series' index to choose its style, to make up for absent ones
}

// Add appends a point.
func (s *Series) Add(x, y float64) { s.X, s.Y = append(s.X, x), append(s.Y, y) }

// A Look is how a series is drawn.
type Look int

// The looks.
const (
	MarkedLine Look = iota // the markers only tell the curves apart
	PlainLine
	Dots // one at every point, and no line
)

// A Level is a grey line across the chart, for reference.
type Level struct {
	Name string
	Y    float64
}

const (
	plotWidth, plotHeight vg.Length = 400, 280
	margin                vg.Length = 8
	dotsPerInch                     = 120
)

// Save writes the chart to each path, as SVG or PNG by its extension.
func (l Lines) Save(paths ...string) error {
	p, legend := l.layOut()
	legendSize := legend.Rectangle(draw.Canvas{}).Size()
	width, height := plotWidth+legendSize.X+3*margin, max(plotHeight, legendSize.Y+6*margin)

	for _, path := range paths {
		if err := checkName(path); err != nil {
			return err
		}
		var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
		if extension(path) == ".png" {
			canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
		}
		page := draw.New(canvas)
		page.SetColor(p.BackgroundColor)
		page.Fill(page.Path())
		drawWithLabels(p, draw.Crop(page, margin, plotWidth-width, margin, -margin), printable(l.X.Label), printable(l.Y.Label))
		legend.Draw(draw.Crop(page, plotWidth+2*margin, 0, 0, -4*margin))

		var file bytes.Buffer
		if _, err := canvas.WriteTo(&file); err != nil {
			return err
		}
		if err := os.WriteFile(path, file.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (l Lines) layOut() (*plot.Plot, plot.Legend) {
	p, legend := styledPlot(), styledLegend()
	p.Title.Text = printable(l.Title)
	var markers []plot.Plotter
	for i, s := range l.Series {
		line, marks := l.plotters(i)
		if len(line.XYs) > 0 {
			p.Add(line)
		}
		if len(marks.XYs) > 0 {
			markers = append(markers, marks)
		}
		if s.Name != "" {
			legend.Add(printable(s.Name), map[Look][]plot.Thumbnailer{MarkedLine: {line, marks}, PlainLine: {line}, Dots: {marks}}[s.Look]...)
		}
	}
	p.Add(markers...) // above every line
	l.X.apply(&p.X)
	if l.Level != nil {
		level := &plotter.Line{XYs: plotter.XYs{{X: p.X.Min, Y: l.Level.Y}, {X: p.X.Max, Y: l.Level.Y}}, LineStyle: levelStyle}
		p.Add(level)
		legend.Add(printable(l.Level.Name), level)
	}
	l.Y.apply(&p.Y)
	return p, legend
}

// plotters returns the line and the markers of the i-th series. Either may be empty.
func (l Lines) plotters(i int) (*plotter.Line, *plotter.Scatter) {
	points, style := l.visible(l.Series[i]), i+l.Series[i].Shift
	line, marks := &plotter.Line{LineStyle: lineStyle(style)}, &plotter.Scatter{GlyphStyle: markerStyle(style)}
	if l.Steps {
		line.StepStyle = plotter.PostStep
	}
	switch l.Series[i].Look {
	case MarkedLine:
		line.XYs, marks.XYs = points, l.marks(points, i)
	case PlainLine:
		line.XYs = points
	case Dots:
		marks.XYs, marks.Shape, marks.Radius = points, draw.CircleGlyph{}, 2
	}
	return line, marks
}

// printable replaces what XML forbids, and any other control character but a line break.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' || r == 0xFFFE || r == 0xFFFF {
			return '?'
		}
		return r // for a byte that is not UTF-8, U+FFFD
	}, text)
}

func (l Lines) visible(s Series) plotter.XYs {
	var points plotter.XYs
	for i, x := range s.X {
		if l.X.shows(x) && l.Y.shows(s.Y[i]) {
			points = append(points, plotter.XY{X: x, Y: s.Y[i]})
		}
	}
	return points
}

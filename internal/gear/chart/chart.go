// Package chart draws the project's line charts in one style, which reads in grey
// too: each series has its own dashes and marker, and the legend stands beside the plot.
package chart

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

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
	Steps  bool // each y holds until the next x
}

// A Series is one curve, with X ascending and as long as Y. Points that the axes
// cannot show are left out: NaN, ±Inf, and on a log axis those not above 0.
type Series struct {
	Name string // for the legend; empty leaves it out
	X, Y []float64
}

const (
	plotWidth, plotHeight vg.Length = 400, 280
	margin                vg.Length = 8
	dotsPerInch                     = 120
)

// CheckName returns an error unless path ends in .svg or .png.
func CheckName(path string) error {
	if ext := extension(path); ext != ".svg" && ext != ".png" {
		return fmt.Errorf("the picture %q must end in .svg or .png", path)
	}
	return nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// Save writes the chart to each path, as SVG or PNG by its extension.
func (l Lines) Save(paths ...string) error {
	p, legend := l.layOut()
	legendSize := legend.Rectangle(draw.Canvas{}).Size()
	width, height := plotWidth+legendSize.X+3*margin, max(plotHeight, legendSize.Y+6*margin)

	for _, path := range paths {
		if err := CheckName(path); err != nil {
			return err
		}
		var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
		if extension(path) == ".png" {
			canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
		}
		page := draw.New(canvas)
		page.SetColor(p.BackgroundColor)
		page.Fill(page.Path())
		drawWithLabels(p, draw.Crop(page, margin, plotWidth-width, margin, -margin), l.X.Label, l.Y.Label)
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
	p.Title.Text = l.Title
	var markers []plot.Plotter
	for i, s := range l.Series {
		points := l.visible(s)
		line := &plotter.Line{XYs: points, LineStyle: lineStyle(i)}
		if l.Steps {
			line.StepStyle = plotter.PostStep
		}
		marks := &plotter.Scatter{XYs: l.marks(points, i), GlyphStyle: markerStyle(i)}
		if len(points) > 0 {
			p.Add(line)
			markers = append(markers, marks)
		}
		if s.Name != "" {
			legend.Add(s.Name, line, marks)
		}
	}
	p.Add(markers...) // above every line
	l.X.apply(&p.X)
	l.Y.apply(&p.Y)
	return p, legend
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

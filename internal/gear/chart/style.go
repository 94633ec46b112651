package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The lengths of these lists share no factor, so a long legend repeats no combination.
var (
	// colours are black and five of Okabe and Ito's palette for colour-blind readers.
	colours = []color.RGBA{
		{0, 0, 0, 255}, {213, 94, 0, 255}, {0, 114, 178, 255},
		{0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255},
	}
	dashes = [][]vg.Length{nil, {6, 3}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}}
	shapes = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{},
		draw.BoxGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{},
	}
)

var levelStyle = draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.9}

func lineStyle(i int) draw.LineStyle {
	return draw.LineStyle{Color: colours[i%len(colours)], Width: 1.3, Dashes: dashes[i%len(dashes)]}
}

func markerStyle(i int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: colours[i%len(colours)], Radius: 3.6, Shape: shapes[i%len(shapes)]}
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func styledPlot() *plot.Plot {
	p := plot.New()
	p.Title.TextStyle.Font, p.Title.Padding = sans(12), margin
	p.X.Tick.Label.Font, p.Y.Tick.Label.Font = sans(10), sans(10)
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 215}, color.Gray{Y: 215}
	p.Add(grid)
	return p
}

// drawWithLabels writes the axes' labels itself. Gonum would make room for one at
// the arithmetic middle of a log axis, which is near its end, and shrink the plot.
func drawWithLabels(p *plot.Plot, area draw.Canvas, xLabel, yLabel string) {
	const labelRoom = 18
	inner := draw.Crop(area, labelRoom, 0, labelRoom, 0)
	p.Draw(inner)
	data := p.DataCanvas(inner)
	style := draw.TextStyle{Color: color.Black, Font: sans(11), XAlign: draw.XCenter, Handler: p.TextHandler}
	area.FillText(style, vg.Point{X: data.Center().X, Y: area.Min.Y}, xLabel)
	style.Rotation, style.YAlign = math.Pi/2, draw.YTop
	area.FillText(style, vg.Point{X: area.Min.X, Y: data.Center().Y}, yLabel)
}

func styledLegend() plot.Legend {
	legend := plot.NewLegend()
	legend.TextStyle.Font = sans(11)
	legend.Top, legend.Left = true, true
	legend.ThumbnailWidth, legend.Padding = 40, 5
	return legend
}

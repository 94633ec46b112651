package main

import (
	"bytes"
	"image/color"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const width, height, residualsHeight, margin vg.Length = 560, 380, 120, 8

// draw puts the data and the fit above the residuals, in the format that the path's extension names.
func (s spectrum) draw(path string, x []float64) error {
	var data, model, residuals plotter.XYs
	for i, wavelength := range s.wavelength {
		nanometres, fitted := wavelength*1e9, line(wavelength, x)
		data = append(data, plotter.XY{X: nanometres, Y: s.rate[i] / 1000})
		model = append(model, plotter.XY{X: nanometres, Y: fitted / 1000})
		residuals = append(residuals, plotter.XY{X: nanometres, Y: (s.rate[i] - fitted) / s.sigma[i]})
	}
	dot := draw.GlyphStyle{Color: color.RGBA{0x00, 0x72, 0xb2, 0xff}, Radius: 1.6, Shape: draw.CircleGlyph{}}
	stroke := draw.LineStyle{Color: color.RGBA{0xd5, 0x5e, 0x00, 0xff}, Width: 1.5}

	top, points, curve := plot.New(), &plotter.Scatter{XYs: data, GlyphStyle: dot}, &plotter.Line{XYs: model, LineStyle: stroke}
	top.Title.Text, top.Y.Label.Text, top.Y.Min, top.Legend.Top = "The Hα line", "count rate (1000/s)", 0, true
	top.Add(points, curve)
	top.Legend.Add("data", points)
	top.Legend.Add("fit", curve)

	bottom, zero := plot.New(), plotter.XYs{{X: data[0].X}, {X: data[len(data)-1].X}}
	bottom.X.Label.Text, bottom.Y.Label.Text, bottom.Y.Min, bottom.Y.Max = "wavelength (nm)", "residual / σ", -4, 4
	bottom.Add(&plotter.Scatter{XYs: residuals, GlyphStyle: dot}, &plotter.Line{XYs: zero, LineStyle: stroke})

	canvas, err := draw.NewFormattedCanvas(width, height, strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return err
	}
	page := draw.Crop(draw.New(canvas), margin, -margin, margin, -margin)
	above, below := draw.Crop(page, 0, 0, residualsHeight+margin, 0), draw.Crop(page, 0, 0, 0, residualsHeight+2*margin-height)
	top.Draw(above)
	bottom.Draw(draw.Crop(below, top.DataCanvas(above).Min.X-bottom.DataCanvas(below).Min.X, 0, 0, 0))

	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o666)
}

// Package nist reads the nonlinear regressions of NIST's Statistical Reference Datasets, and has their models.
// The files are not part of this module.
package nist

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Env is the environment variable that names the folder of the .dat files.
const Env = "HYBRIDCG_NIST"

// A Dataset is one regression, with its certified answer.
type Dataset struct {
	Name string
	// Formula is the residual for package expr, in the parameters b1, b2, … and the columns of Data.
	Formula string
	// Model is the same in Go, for the row of the given number.
	Model  func(row int, b []float64) float64
	Data   map[string][]float64 // y, x and perhaps z
	Params []string
	Starts [2][]float64

	Values, StdErr []float64
}

// Load reads all 27 from a folder.
func Load(dir string) ([]Dataset, error) {
	var all []Dataset
	for _, m := range models {
		for name := range strings.FieldsSeq(m.names) {
			text, err := os.ReadFile(filepath.Join(dir, name+".dat"))
			if err != nil {
				return nil, err
			}
			d, err := parse(string(text))
			if err != nil {
				return nil, fmt.Errorf("nist: %s: %w", name, err)
			}
			x, z, y := d.Data["x"], d.Data["z"], d.Data["y"]
			for i := range z { // the one model of two predictors is for ln y
				y[i] = math.Log(y[i])
			}
			d.Name, d.Formula = name, m.formula+" - y"
			d.Model = func(row int, b []float64) float64 {
				if z != nil {
					return b[0] - b[1]*x[row]*math.Exp(-b[2]*z[row])
				}
				return m.f(x[row], b)
			}
			all = append(all, d)
		}
	}
	return all, nil
}

var (
	parameterLine = regexp.MustCompile(`(?m)^ *(b\d+) *= *(\S+) +(\S+) +(\S+) +(\S+)\s*$`)
	dataHeading   = regexp.MustCompile(`(?m)^Data: +y .*$`)
)

func parse(text string) (d Dataset, err error) {
	number := func(field string) float64 {
		v, failure := strconv.ParseFloat(field, 64)
		if failure != nil {
			err = failure
		}
		return v
	}
	for _, m := range parameterLine.FindAllStringSubmatch(text, -1) {
		d.Params = append(d.Params, m[1])
		d.Starts[0], d.Starts[1] = append(d.Starts[0], number(m[2])), append(d.Starts[1], number(m[3]))
		d.Values, d.StdErr = append(d.Values, number(m[4])), append(d.StdErr, number(m[5]))
	}
	heading := dataHeading.FindStringIndex(text)
	if heading == nil || d.Params == nil {
		return d, fmt.Errorf("there are no parameters, or no data")
	}
	d.Data = map[string][]float64{}
	for line := range strings.Lines(text[heading[1]:]) {
		fields := strings.Fields(line)
		for k, column := range []string{"y", "x", "z"}[:min(len(fields), 3)] {
			d.Data[column] = append(d.Data[column], number(fields[k]))
		}
	}
	return d, err
}

// Digits returns the fewest leading digits in which an element of got agrees with that of want.
func Digits(got, want []float64) float64 {
	worst := 0.0
	for j, w := range want {
		worst = max(worst, math.Abs(got[j]/w-1))
	}
	return -math.Log10(worst)
}

package bench

import (
	"encoding/csv"
	"io"
	"strconv"
)

var csvHeader = []string{"problem", "n", "start", "method", "solved", "iterations", "evaluations", "seconds", "f", "grad_norm"}

func (r Run) csvRow() []string {
	exact := func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
	return []string{
		r.Problem, strconv.Itoa(r.N), r.Start, r.Method, strconv.FormatBool(r.Solved),
		strconv.Itoa(r.Iterations), strconv.Itoa(r.Evaluations),
		strconv.FormatFloat(r.Seconds, 'f', 9, 64), exact(r.F), exact(r.GradNorm),
	}
}

// writeRow buffers nothing, so that a process that is killed leaves whole rows.
func writeRow(w io.Writer, row []string) error {
	if w == nil {
		return nil
	}
	return csv.NewWriter(w).WriteAll([][]string{row})
}

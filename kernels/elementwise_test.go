package kernels_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
	"github.com/hybridcg/hybridcg/kernels"
)

func TestElementwiseFunctions(t *testing.T) {
	const x = 0.75
	vectest.Each(t, vectest.All, func(t *testing.T, _ vec.Backend) {
		for name, f := range map[string]struct {
			call func(dst, x []float64)
			want float64
		}{
			"Exp":      {kernels.Exp, math.Exp(x)},
			"Expm1":    {kernels.Expm1, math.Expm1(x)},
			"Log":      {kernels.Log, math.Log(x)},
			"Log1p":    {kernels.Log1p, math.Log1p(x)},
			"Sqrt":     {kernels.Sqrt, math.Sqrt(x)},
			"Sin":      {kernels.Sin, math.Sin(x)},
			"Cos":      {kernels.Cos, math.Cos(x)},
			"Tanh":     {kernels.Tanh, math.Tanh(x)},
			"Sigmoid":  {kernels.Sigmoid, 1 / (1 + math.Exp(-x))},
			"Softplus": {kernels.Softplus, math.Log(1 + math.Exp(x))},
		} {
			dst := []float64{0}
			f.call(dst, []float64{x})
			if !(math.Abs(dst[0]-f.want) < 1e-15) {
				t.Errorf("%s(%v) = %v, want %v", name, x, dst[0], f.want)
			}
			f.call(nil, nil)
			if text := vectest.Panic(func() { f.call(dst, nil) }); !strings.Contains(text, "len(dst) = 1, len(x) = 0") {
				t.Errorf("%s panics with %q", name, text)
			}
		}
	})
}

package solver_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/solver"
)

// lennardJones is Σ 4(r⁻¹² − r⁻⁶) over the pairs of points in space.
func lennardJones(grad, x []float64) (f float64) {
	clear(grad)
	for i := 0; i < len(x); i += 3 {
		for j := 0; j < i; j += 3 {
			var rr float64
			for k := range 3 {
				rr += (x[i+k] - x[j+k]) * (x[i+k] - x[j+k])
			}
			sixth := 1 / (rr * rr * rr)
			f += 4 * sixth * (sixth - 1)
			for k := range 3 {
				pull := 24 * sixth * (1 - 2*sixth) / rr * (x[i+k] - x[j+k])
				grad[i+k] += pull
				grad[j+k] -= pull
			}
		}
	}
	return f
}

// decay fits x₀·exp(−x₁t) + x₂ to data of the given amplitude.
func decay(amplitude float64) (f solver.Func, start, minimum []float64) {
	return func(grad, x []float64) (f float64) {
		clear(grad)
		for i := range 50 {
			t := 2 * float64(i)
			e := math.Exp(-x[1] * t)
			r := x[0]*e + x[2] - amplitude*(math.Exp(-0.05*t)+0.1+0.02*math.Sin(float64(i*i)))
			f += r * r
			grad[0], grad[1], grad[2] = grad[0]+2*r*e, grad[1]-2*r*x[0]*t*e, grad[2]+2*r
		}
		return f
	}, []float64{amplitude, 0.1, 0}, []float64{1.00172791 * amplitude, 0.0506870, 0.10021715 * amplitude}
}

// rawLogistic is a logistic loss plus ‖w‖²/2, on n columns whose sizes span 10⁴.
func rawLogistic(n int) solver.Func {
	rows := make([][]float64, 5*n)
	for i := range rows {
		label := -1.0
		if (i+1)%3 == 0 {
			label = 1
		}
		for j := range n {
			rows[i] = append(rows[i], label*math.Sin(float64((i+1)*(i+1)*(j+1)))*math.Pow(10, 4*float64(j)/float64(n-1)))
		}
	}
	return func(grad, w []float64) float64 {
		copy(grad, w)
		f := floats.Dot(w, w) / 2
		for _, row := range rows {
			z := floats.Dot(row, w)
			f += math.Log1p(math.Exp(-math.Abs(z))) + max(-z, 0)
			floats.AddScaled(grad, -1/(1+math.Exp(z)), row)
		}
		return f
	}
}

// A change is a change of variables and units: it turns f(u) into offset + unitF·f((x − origin)/units).
type change struct {
	offset, unitF float64
	origin, units []float64 // repeated as needed
}

func (c change) unit(i int) (origin, unit float64) {
	origin, unit = 0, 1
	if c.origin != nil {
		origin = c.origin[i%len(c.origin)]
	}
	if c.units != nil {
		unit = c.units[i%len(c.units)]
	}
	return origin, unit
}

func (c change) to(u []float64) []float64 {
	x := slices.Clone(u)
	for i := range x {
		origin, unit := c.unit(i)
		x[i] = origin + unit*u[i]
	}
	return x
}

func (c change) from(x []float64) []float64 {
	u := slices.Clone(x)
	for i := range u {
		origin, unit := c.unit(i)
		u[i] = (x[i] - origin) / unit
	}
	return u
}

func (c change) of(f solver.Func) solver.Func {
	return func(grad, x []float64) float64 {
		value := f(grad, c.from(x))
		for i := range grad {
			_, unit := c.unit(i)
			grad[i] *= c.unitF / unit
		}
		return c.offset + c.unitF*value
	}
}

func sequence(n int, element func(i float64) float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = element(float64(i + 1))
	}
	return v
}

// fit is the sum of the squares of count residuals. Each call of residual also fills its gradient.
func fit(count int, residual func(row, x []float64, i float64) float64) solver.Func {
	return func(grad, x []float64) (sum float64) {
		clear(grad)
		row := make([]float64, len(x))
		for i := range count {
			r := residual(row, x, float64(i))
			sum += r * r
			for j, slope := range row {
				grad[j] += 2 * r * slope
			}
		}
		return sum
	}
}

// polynomial returns Σ xⱼtʲ, and puts the powers in row.
func polynomial(row, x []float64, t float64) (sum float64) {
	power := 1.0
	for j, coefficient := range x {
		row[j], sum, power = power, sum+coefficient*power, power*t
	}
	return sum
}

// growth fits x₀·exp(x₁t) to amplitude·exp(t/10) with some scatter. A rate that is too high makes f huge.
func growth(amplitude, scatter float64) solver.Func {
	return fit(21, func(row, x []float64, t float64) float64 {
		row[0] = math.Exp(x[1] * t)
		row[1] = x[0] * row[0] * t
		return x[0]*row[0] - amplitude*(math.Exp(t/10)+scatter*math.Sin(t*t))
	})
}

package nist

import "math"

func sq(v float64) float64 { return v * v }

func wave(x, period, even, odd float64) float64 {
	sin, cos := math.Sincos(2 * math.Pi * x / period)
	return even*cos + odd*sin
}

var models = []struct {
	names, formula string
	f              func(x float64, b []float64) float64
}{
	{"Bennett5", "b1*(b2 + x)^(-1/b3)", func(x float64, b []float64) float64 { return b[0] * math.Pow(b[1]+x, -1/b[2]) }},
	{"BoxBOD Misra1a", "b1*(1 - exp(-b2*x))", func(x float64, b []float64) float64 { return b[0] * (1 - math.Exp(-b[1]*x)) }},
	{"Chwirut1 Chwirut2", "exp(-b1*x)/(b2 + b3*x)", func(x float64, b []float64) float64 { return math.Exp(-b[0]*x) / (b[1] + b[2]*x) }},
	{"DanWood", "b1*x^b2", func(x float64, b []float64) float64 { return b[0] * math.Pow(x, b[1]) }},
	{"ENSO", "w = 2*pi*x; b1 + b2*cos(w/12) + b3*sin(w/12) + b5*cos(w/b4) + b6*sin(w/b4) + b8*cos(w/b7) + b9*sin(w/b7)",
		func(x float64, b []float64) float64 {
			return b[0] + wave(x, 12, b[1], b[2]) + wave(x, b[3], b[4], b[5]) + wave(x, b[6], b[7], b[8])
		}},
	{"Eckerle4", "b1/b2*exp(-((x - b3)/b2)^2/2)", func(x float64, b []float64) float64 { return b[0] / b[1] * math.Exp(-sq((x-b[2])/b[1])/2) }},
	{"Gauss1 Gauss2 Gauss3", "b1*exp(-b2*x) + b3*exp(-((x - b4)/b5)^2) + b6*exp(-((x - b7)/b8)^2)", func(x float64, b []float64) float64 {
		return b[0]*math.Exp(-b[1]*x) + b[2]*math.Exp(-sq((x-b[3])/b[4])) + b[5]*math.Exp(-sq((x-b[6])/b[7]))
	}},
	{"Hahn1 Thurber", "(b1 + b2*x + b3*x^2 + b4*x^3)/(1 + b5*x + b6*x^2 + b7*x^3)", func(x float64, b []float64) float64 {
		return (b[0] + x*(b[1]+x*(b[2]+x*b[3]))) / (1 + x*(b[4]+x*(b[5]+x*b[6])))
	}},
	{"Kirby2", "(b1 + b2*x + b3*x^2)/(1 + b4*x + b5*x^2)", func(x float64, b []float64) float64 {
		return (b[0] + x*(b[1]+x*b[2])) / (1 + x*(b[3]+x*b[4]))
	}},
	{"Lanczos1 Lanczos2 Lanczos3", "b1*exp(-b2*x) + b3*exp(-b4*x) + b5*exp(-b6*x)", func(x float64, b []float64) float64 {
		return b[0]*math.Exp(-b[1]*x) + b[2]*math.Exp(-b[3]*x) + b[4]*math.Exp(-b[5]*x)
	}},
	{"MGH09", "b1*(x^2 + x*b2)/(x^2 + x*b3 + b4)", func(x float64, b []float64) float64 { return b[0] * x * (x + b[1]) / (x*(x+b[2]) + b[3]) }},
	{"MGH10", "b1*exp(b2/(x + b3))", func(x float64, b []float64) float64 { return b[0] * math.Exp(b[1]/(x+b[2])) }},
	{"MGH17", "b1 + b2*exp(-x*b4) + b3*exp(-x*b5)", func(x float64, b []float64) float64 {
		return b[0] + b[1]*math.Exp(-x*b[3]) + b[2]*math.Exp(-x*b[4])
	}},
	{"Misra1b", "b1*(1 - (1 + b2*x/2)^(-2))", func(x float64, b []float64) float64 { return b[0] * (1 - 1/sq(1+b[1]*x/2)) }},
	{"Misra1c", "b1*(1 - (1 + 2*b2*x)^(-0.5))", func(x float64, b []float64) float64 { return b[0] * (1 - 1/math.Sqrt(1+2*b[1]*x)) }},
	{"Misra1d", "b1*b2*x/(1 + b2*x)", func(x float64, b []float64) float64 { return b[0] * b[1] * x / (1 + b[1]*x) }},
	{"Nelson", "b1 - b2*x*exp(-b3*z)", nil},
	{"Rat42", "b1/(1 + exp(b2 - b3*x))", func(x float64, b []float64) float64 { return b[0] / (1 + math.Exp(b[1]-b[2]*x)) }},
	{"Rat43", "b1/(1 + exp(b2 - b3*x))^(1/b4)", func(x float64, b []float64) float64 {
		return b[0] / math.Pow(1+math.Exp(b[1]-b[2]*x), 1/b[3])
	}},
	{"Roszman1", "b1 - b2*x - atan(b3/(x - b4))/pi", func(x float64, b []float64) float64 {
		return b[0] - b[1]*x - math.Atan(b[2]/(x-b[3]))/math.Pi
	}},
}

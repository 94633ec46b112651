package problems

var dixmaanFamily = []definition{
	dixmaan{0, 0.125, 0}.named("dixmaana"),
	dixmaan{0.0625, 0.0625, 0}.named("dixmaanb"),
	dixmaan{0.125, 0.125, 0}.named("dixmaanc"),
	dixmaan{0.26, 0.26, 0}.named("dixmaand"),
	dixmaan{0, 0.125, 1}.named("dixmaane"),
	dixmaan{0.0625, 0.0625, 1}.named("dixmaanf"),
	dixmaan{0.125, 0.125, 1}.named("dixmaang"),
	dixmaan{0.26, 0.26, 1}.named("dixmaanh"),
	dixmaan{0, 0.125, 2}.named("dixmaani"),
	dixmaan{0.0625, 0.0625, 2}.named("dixmaanj"),
	dixmaan{0.125, 0.125, 2}.named("dixmaank"),
	dixmaan{0.26, 0.26, 2}.named("dixmaanl"),
}

// dixmaan is Dixon and Maany's family. With n = 3m and wᵢ = (i/n)ᵏ,
//
//	f = 1 + Σ wᵢxᵢ² + βΣ xᵢ²(xᵢ₊₁ + xᵢ₊₁²)² + γΣ xᵢ²xᵢ₊ₘ⁴ + γΣ wᵢxᵢxᵢ₊₂ₘ,
//
// where each sum runs as far as its indices allow.
type dixmaan struct {
	beta, gamma float64
	k           int
}

func (d dixmaan) named(name string) definition {
	return definition{name, d.eval, multipleOf(3), repeat(2), always(1), fromCUTEst, nil}
}

func (d dixmaan) weight(t float64) float64 {
	switch d.k {
	case 0:
		return 1
	case 1:
		return t
	}
	return t * t
}

func (d dixmaan) eval(g, x []float64) float64 {
	f := chain(g, x, func(a, b float64) (f, da, db float64) {
		s := b + b*b
		r := d.beta * a * s
		return r * a * s, 2 * r * s, 2 * r * a * (1 + 2*b)
	})
	m, h := len(x)/3, 1/float64(len(x))
	for i := range m {
		j, k := i+m, i+2*m
		a, b, c := x[i], x[j], x[k]
		wa, wb, wc := d.weight(float64(i+1)*h), d.weight(float64(j+1)*h), d.weight(float64(k+1)*h)
		ab, bc := a*b*b, b*c*c
		f += wa*a*a + wb*b*b + wc*c*c + d.gamma*(ab*ab+bc*bc+wa*a*c)
		g[i] += 2*wa*a + d.gamma*(2*ab*b*b+wa*c)
		g[j] += 2*wb*b + d.gamma*(4*ab*a*b+2*bc*c*c)
		g[k] += 2*wc*c + d.gamma*(4*bc*b*c+wa*a)
	}
	return 1 + f
}

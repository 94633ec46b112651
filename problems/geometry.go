package problems

import (
	"math"
	"math/rand/v2"
)

const (
	surfaceSide    = 70
	thomsonCharges = 100
	distancePoints = 400
	netSide        = 24
)

// vector is a point in space. The problems here store point i at x[3i:3i+3].
type vector struct{ x, y, z float64 }

func pointAt(x []float64, i int) vector { return vector{x[3*i], x[3*i+1], x[3*i+2]} }

func (v vector) minus(w vector) vector  { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }
func (v vector) plus(w vector) vector   { return vector{v.x + w.x, v.y + w.y, v.z + w.z} }
func (v vector) times(s float64) vector { return vector{s * v.x, s * v.y, s * v.z} }
func (v vector) dot(w vector) float64   { return v.x*w.x + v.y*w.y + v.z*w.z }

func (v vector) addTo(g []float64, i int) {
	g[3*i] += v.x
	g[3*i+1] += v.y
	g[3*i+2] += v.z
}

// minimalSurface is the area of a triangulated graph over the unit square, in
// units of one cell. x holds the inner heights by rows; the wavy rim is fixed.
func minimalSurface(*rand.Rand) (objective, []float64) {
	const (
		cells = surfaceSide + 1
		nodes = cells + 1
	)
	type row = [nodes]float64
	var rim [nodes]row
	for i := range rim {
		for j := range rim[i] {
			u, v := float64(i)/cells, float64(j)/cells
			rim[i][j] = 0.3*math.Sin(2*math.Pi*u)*(1-v) + 0.4*math.Sin(math.Pi*v)*u
		}
	}
	return func(g, x []float64) (f float64) {
		below, gBelow := rim[0], row{}
		for i := 1; i < nodes; i++ {
			above, gAbove := rim[i], row{}
			if i <= surfaceSide {
				copy(above[1:cells], x[(i-1)*surfaceSide:])
			}
			// A triangle has its right angle at near[j], and legs to near[k] and far[j].
			triangle := func(near, far, gNear, gFar *row, j, k int) float64 {
				p, q := (near[k]-near[j])*cells, (far[j]-near[j])*cells
				stretch := math.Sqrt(1 + p*p + q*q)
				w := 0.5 * cells / stretch
				gNear[j] -= w * (p + q)
				gNear[k] += w * p
				gFar[j] += w * q
				return stretch / 2
			}
			strip := 0.0
			for j := range cells {
				strip += triangle(&below, &above, &gBelow, &gAbove, j, j+1)
				strip += triangle(&above, &below, &gAbove, &gBelow, j+1, j)
			}
			f += strip
			if i > 1 {
				copy(g[(i-2)*surfaceSide:], gBelow[1:cells])
			}
			below, gBelow = above, gAbove
		}
		return f
	}, make([]float64, surfaceSide*surfaceSide)
}

// thomson is the Coulomb energy Σ 1/‖uᵢ − uⱼ‖ of charges at uᵢ = xᵢ/‖xᵢ‖ on the unit sphere.
func thomson(rng *rand.Rand) (objective, []float64) {
	return func(g, x []float64) (f float64) {
		var unit, slope [thomsonCharges]vector
		var shrink [thomsonCharges]float64
		for i := range unit {
			p := pointAt(x, i)
			shrink[i] = 1 / math.Sqrt(p.dot(p))
			unit[i] = p.times(shrink[i])
			energy := 0.0
			for j := range i {
				d := unit[i].minus(unit[j])
				e := 1 / math.Sqrt(d.dot(d))
				energy += e
				force := d.times(e * e * e)
				slope[i], slope[j] = slope[i].minus(force), slope[j].plus(force)
			}
			f += energy
		}
		clear(g)
		for i, u := range unit {
			tangent := slope[i].minus(u.times(u.dot(slope[i])))
			tangent.times(shrink[i]).addTo(g, i)
		}
		return f
	}, normals(rng, 3*thomsonCharges, 1/math.Sqrt(3))
}

// link joins two points and prefers a length.
type link struct {
	i, j   int
	length float64
}

// distanceGeometry recovers points in a box from noisy distances dᵢⱼ between
// near ones: Σ(‖xᵢ − xⱼ‖² − dᵢⱼ²)², from a blurred copy of the truth.
func distanceGeometry(rng *rand.Rand) (objective, []float64) {
	const side, reach = 4, 1
	truth, x0 := make([]float64, 3*distancePoints), normals(rng, 3*distancePoints, 0.3)
	for i := range truth {
		truth[i] = side * rng.Float64()
		x0[i] += truth[i]
	}
	var links []link
	for i := range distancePoints {
		for j := range i {
			if d := pointAt(truth, i).minus(pointAt(truth, j)); d.dot(d) < reach*reach {
				links = append(links, link{i, j, math.Sqrt(d.dot(d)) * (1 + 0.01*rng.NormFloat64())})
			}
		}
	}
	return func(g, x []float64) (f float64) {
		clear(g)
		for _, l := range links {
			d := pointAt(x, l.i).minus(pointAt(x, l.j))
			r := d.dot(d) - sq(l.length)
			f += r * r
			d.times(4*r).addTo(g, l.i)
			d.times(-4*r).addTo(g, l.j)
		}
		return f
	}, x0
}

// springNet is the energy of a square net of springs that sags under its own
// weight from four tethered corners. It starts flat.
func springNet(rng *rand.Rand) (objective, []float64) {
	const stiffness, weight, knots = 50, 0.02, netSide * netSide
	flat := make([]float64, 3*knots)
	var springs []link
	for i := range knots {
		row, column := i/netSide, i%netSide
		vector{float64(row), float64(column), 0}.addTo(flat, i)
		if row > 0 {
			springs = append(springs, link{i, i - netSide, 0.9 + 0.05*rng.Float64()})
		}
		if column > 0 {
			springs = append(springs, link{i, i - 1, 0.9 + 0.05*rng.Float64()})
		}
	}
	return func(g, x []float64) (f float64) {
		for i := range knots {
			g[3*i], g[3*i+1], g[3*i+2] = 0, 0, weight
			f += weight * x[3*i+2]
		}
		for _, i := range [...]int{0, netSide - 1, knots - netSide, knots - 1} {
			d := pointAt(x, i).minus(pointAt(flat, i))
			f += stiffness / 2 * d.dot(d)
			d.times(stiffness).addTo(g, i)
		}
		for _, s := range springs {
			d := pointAt(x, s.i).minus(pointAt(x, s.j))
			length := math.Sqrt(d.dot(d))
			f += stiffness / 2 * sq(length-s.length)
			tension := stiffness * (length - s.length) / length
			d.times(tension).addTo(g, s.i)
			d.times(-tension).addTo(g, s.j)
		}
		return f
	}, flat
}

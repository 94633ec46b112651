package main

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	joints = 7
	degree = math.Pi / 180

	lever   = 0.3  // in m: an error of 1 rad in the tool's attitude counts as one of this much in its position
	damping = 1e-4 // in m²/rad²: of all the angles that reach the target, it picks the nearest
)

// The joints roll about the arm and bend it in turn. At zero angles the arm points straight up.
var (
	links = [joints]float64{0.36, 0, 0.42, 0, 0.40, 0, 0.126} // from each joint to the next, in m
	upper = []float64{170 * degree, 120 * degree, 170 * degree, 120 * degree, 170 * degree, 120 * degree, 175 * degree}
	lower = []float64{-170 * degree, -120 * degree, -170 * degree, -120 * degree, -170 * degree, -120 * degree, -175 * degree}
)

// A pose is a position in metres, and the three axes of a frame.
type pose struct{ at, x, y, z r3.Vec }

// An axle is the line about which a joint turns.
type axle struct{ through, along r3.Vec }

// forward returns the pose of the tool at the angles q, and sets the axles.
func forward(q []float64, axles *[joints]axle) pose {
	p := pose{x: r3.Vec{X: 1}, y: r3.Vec{Y: 1}, z: r3.Vec{Z: 1}}
	for j, angle := range q {
		if j%2 == 0 {
			axles[j] = axle{p.at, p.z}
			p.x, p.y = turn(p.x, p.y, angle)
		} else {
			axles[j] = axle{p.at, p.y}
			p.z, p.x = turn(p.z, p.x, angle)
		}
		p.at = r3.Add(p.at, r3.Scale(links[j], p.z))
	}
	return p
}

// turn rotates u towards v, and v with it.
func turn(u, v r3.Vec, angle float64) (r3.Vec, r3.Vec) {
	sin, cos := math.Sincos(angle)
	return r3.Add(r3.Scale(cos, u), r3.Scale(sin, v)), r3.Sub(r3.Scale(cos, v), r3.Scale(sin, u))
}

// chord is half the squared distance between the axes of two poses: 4·sin²(θ/2) ≈ θ², for a rotation by θ.
func chord(p, q pose) float64 {
	return (r3.Norm2(r3.Sub(p.x, q.x)) + r3.Norm2(r3.Sub(p.y, q.y)) + r3.Norm2(r3.Sub(p.z, q.z))) / 2
}

// A reach is the task of one tick: to bring the tool to the target, from the angles that the arm has.
type reach struct {
	target pose
	from   [joints]float64
}

// cost is ½(distance² + lever²·chord + damping·‖q − from‖²). Its slope in an angle is the
// torque about that axle of springs between the tool and the target.
func (r *reach) cost(grad, q []float64) float64 {
	var axles [joints]axle
	tool, target := forward(q, &axles), r.target
	force := r3.Sub(tool.at, target.at)
	twist := r3.Add(r3.Add(r3.Cross(target.x, tool.x), r3.Cross(target.y, tool.y)), r3.Cross(target.z, tool.z))
	twist = r3.Scale(lever*lever/2, twist)

	sum := r3.Norm2(force) + lever*lever*chord(tool, target)
	for j, a := range axles {
		move := q[j] - r.from[j]
		sum += damping * move * move
		grad[j] = r3.Dot(a.along, r3.Add(r3.Cross(r3.Sub(tool.at, a.through), force), twist)) + damping*move
	}
	return sum / 2
}

// miss returns how far the tool is from the target at the angles q, in metres and in radians.
func (r *reach) miss(q []float64) (distance, angle float64) {
	tool := forward(q, new([joints]axle))
	return r3.Norm(r3.Sub(tool.at, r.target.at)), 2 * math.Asin(math.Sqrt(chord(tool, r.target))/2)
}

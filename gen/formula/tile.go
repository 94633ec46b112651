package formula

// A Tile sets C ← αAB + βC, for an m×k matrix A and a k×n matrix B, m, n, k ≥ 1.
// It holds one TileShape of C in registers while it runs along k, and moves across
// C and then down. Each element of C is
//
//	s = 0
//	s = aᵢₗ·bₗⱼ + s   for l = 0, …, k − 1, rounded once each time
//	cᵢⱼ = α·s + t     rounded once, where t is β·cᵢⱼ, or 0 if β is 0
//
// so its bits do not depend on the shape. Elements of A are broadcast and may lie
// anywhere. Rows of B and C are loaded as vectors, and nothing beyond column n is
// read or written.
type Tile struct {
	Name, Doc string
	Elem      Type
}

// Tiles lists the tile of each type.
var Tiles = []Tile{tileOf(Float64), tileOf(Float32)}

func tileOf(t Type) Tile { return Tile{"Tile" + t.Suffix, "sets C ← αAB + βC", t} }

// A TileShape is a number of rows, of some vector registers each.
type TileShape struct{ Rows, Vectors int }

// ShapeFor returns the shape for a machine that has 16 or 32 vector registers.
// The sums take three quarters of them, which leaves room for a row of B and an
// element of A.
func ShapeFor(registers int) TileShape {
	if registers >= 32 {
		return TileShape{8, 3}
	}
	return TileShape{6, 2}
}

// Heights lists the rows of each pass. The first repeats, and the others take the
// rows that are left.
func (s TileShape) Heights() []int { return []int{s.Rows, 4, 2, 1} }

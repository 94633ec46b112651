package formula

// A Type is the type of a kernel's elements and of its arithmetic.
type Type struct {
	Name   string // in Go
	Size   int    // in bytes
	Suffix string // ends the name of a kernel
}

// The types.
var (
	Float64 = Type{"float64", 8, ""}
	Float32 = Type{"float32", 4, "F32"}
)

// lanes returns how many lanes of t take the room of the given lanes of float64.
func (t Type) lanes(ofFloat64 int) int { return ofFloat64 * Float64.Size / t.Size }

// withFloat32 appends the float32 form of each kernel that asks for one.
func withFloat32(kernels []*Kernel) []*Kernel {
	for _, k := range kernels {
		if k.alsoFloat32 {
			single := *k
			single.Name, single.Elem, single.Lanes = k.Name+Float32.Suffix, Float32, Float32.lanes(k.Lanes)
			kernels = append(kernels, &single)
		}
	}
	return kernels
}

package x86

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
)

func (e *element) memory(vector string) operand.Mem { return e.at(vector, e.values.Slot()*e.width) }

// Load reads a constant, or a vector's elements. It widens those of a narrow vector.
func (e *element) Load(n *formula.Node, r vreg) {
	if n.Op == formula.Constant {
		e.loadConstant(n, r)
		return
	}
	switch from, to := e.memory(n.Name), r.at(e.width); {
	case e.k.Storage(n.Name) == e.elem:
		e.move(e.width, from, to)
	case e.width == 1:
		e.VMOVSS(from, to)
		e.VCVTPS2PD(to, to)
	default:
		e.VCVTPS2PD(from, to)
	}
}

// store writes a vector's elements, and rounds those of a narrow one.
func (e *element) store(from reg.Register, vector string) {
	switch to := e.memory(vector); {
	case e.stream && vector == e.k.Streamed.Name:
		e.VMOVNTPD(from, to)
	case e.k.Storage(vector) == e.elem:
		e.move(e.width, from, to)
	default:
		single := unit{Context: e.Context, elem: formula.Float32}
		rounded := vreg{e.values.Free[0].VecPhysical, single.elem.Size}.at(e.width)
		switch e.width {
		case 8:
			e.VCVTPD2PS(from, rounded)
		case 4:
			e.VCVTPD2PSY(from, rounded)
		default:
			e.VCVTPD2PSX(from, rounded)
		}
		single.move(e.width, rounded, to)
	}
}

package golang

import (
	"github.com/hybridcg/hybridcg/gen/approx"
	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/text"
)

// trigConstants writes what it takes to reduce the arguments that SinNear and CosNear pass through.
func trigConstants() *text.Source {
	s := text.NewSource("", "vec")
	s.Line("// trigLimit is the |x| from which SinNear and CosNear pass x through.\nconst trigLimit = %d\n", formula.TrigLimit)
	s.Line("// quarterPi is 2⁶⁴·π/4.\nconst quarterPi = %#x\n", 1<<63|approx.Words(approx.HalfPi, 2)[1]>>1)
	s.Line("// twoOverPi is the integer part of 2/π, and as much of its fraction as the largest float64 needs.")
	s.Line("var twoOverPi = [...]uint64{")
	for _, word := range approx.Words(approx.TwoOverPi, 20) {
		s.Line("0x%016x,", word)
	}
	s.Line("}")
	return s
}

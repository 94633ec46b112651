package expr

import (
	"math"
	"strconv"
	"strings"

	"github.com/hybridcg/hybridcg/solver/expr/internal/syntax"
)

// maxCount limits the rows and the variables, so that their sum fits an int and a float64.
const maxCount = min(math.MaxInt/4, 1<<40)

// A param is a parameter's place in x.
type param struct {
	at, length int
	isVector   bool
}

// params lays out x.
type params struct {
	byName    map[string]param
	variables int
}

// declare gives a place to each parameter that lacks one.
func (p *params) declare(declarations []string) error {
	if len(declarations) == 0 {
		return invalid("Params is empty: name the parameters of the formula")
	}
	if p.byName == nil {
		p.byName = make(map[string]param, len(declarations))
	}
	seen := make(map[string]bool, len(declarations))
	for k, declaration := range declarations {
		name, next, ok := parseParam(declaration)
		next.at = p.variables
		switch earlier, known := p.byName[name]; {
		case !ok:
			return invalid(`Params[%d] is %.40q: want a name such as "tau", or "w[20]" for a vector`, k, declaration)
		case seen[name]:
			return invalid("Params names %.40q twice", name)
		case known && (earlier.length != next.length || earlier.isVector != next.isVector):
			return invalid("the parameter %.40q has another shape in an earlier term", declaration)
		case !known && next.length > maxCount-p.variables:
			return invalid("Params has more variables than the limit of %d", maxCount)
		case !known:
			p.byName[name] = next
			p.variables += next.length
		}
		seen[name] = true
	}
	return nil
}

// parseParam reads "tau" or "w[20]".
func parseParam(declaration string) (name string, p param, ok bool) {
	name, rest, isVector := strings.Cut(declaration, "[")
	name = strings.TrimSpace(name)
	if !isVector {
		return name, param{length: 1}, syntax.IsName(name)
	}
	digits, closed := strings.CutSuffix(strings.TrimSpace(rest), "]")
	length, err := strconv.Atoi(strings.TrimSpace(digits))
	return name, param{length: length, isVector: true}, syntax.IsName(name) && closed && err == nil && length > 0
}

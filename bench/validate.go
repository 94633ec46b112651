package bench

import (
	"fmt"

	"github.com/hybridcg/hybridcg/solver"
)

// A caseKey identifies a case among the runs.
type caseKey struct {
	problem string
	n       int
	start   string
}

func (e Experiment) validate() error {
	if len(e.Cases) == 0 || len(e.Methods) == 0 {
		return invalid("the experiment has %d cases and %d methods, and needs one of each", len(e.Cases), len(e.Methods))
	}
	cases := map[caseKey]bool{}
	for i, c := range e.Cases {
		key := caseKey{c.Name, c.N, c.Start}
		switch {
		case c.Eval == nil || c.X0 == nil || c.N < 1:
			return invalid("Cases[%d] needs Eval, X0 and a positive N", i)
		case c.Lower != nil && len(c.Lower) != c.N, c.Upper != nil && len(c.Upper) != c.N:
			return invalid("Cases[%d] needs Lower and Upper to be nil or to have N elements", i)
		case cases[key]:
			return invalid("Cases[%d] repeats %s at n = %d from start %q", i, c.Name, c.N, c.Start)
		}
		cases[key] = true
	}
	methods := map[string]bool{}
	for i, m := range e.Methods {
		switch {
		case m.Name == "" || m.Minimize == nil:
			return invalid("Methods[%d] needs Name and Minimize", i)
		case methods[m.Name]:
			return invalid("Methods[%d] repeats the name %q", i, m.Name)
		}
		methods[m.Name] = true
	}
	if hasBounds(e.Protocol) {
		return invalid("bounds belong to the Cases, and not to the Protocol")
	}
	_, err := solver.New(1, e.Protocol)
	return err
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("bench: %s (%w)", fmt.Sprintf(format, args...), solver.ErrInvalid)
}

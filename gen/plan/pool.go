package plan

import "slices"

// A Pool holds the registers that are free. A copy of it may be used up without
// harm to the original.
type Pool[R any] []R

// Take removes the first register.
func (p *Pool[R]) Take() R {
	if len(*p) == 0 {
		panic("out of registers: give the kernel fewer lanes")
	}
	r := (*p)[0]
	*p = (*p)[1:]
	return r
}

func (p *Pool[R]) release(r R) { *p = slices.Insert(slices.Clone(*p), 0, r) }

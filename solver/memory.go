package solver

import "github.com/hybridcg/hybridcg/solver/beta"

// memory holds the last steps s and the changes y of the gradient over them, which
// define the L-BFGS approximation H of the inverse Hessian (Nocedal, 1980).
type memory struct {
	pairs  []pair // a ring
	newest int
	count  int
	gamma  float64 // H is built on γI, or on γM⁻¹ with a Preconditioner
	fresh  bool    // the newest pair is the step just made
}

type pair struct {
	s, y []float64
	rho  float64 // 1/sᵀy
	a    float64 // passes from the recursion's first loop to its second
}

// automaticMemory is generous for the few, badly scaled parameters of a fit, and
// stops where the recursion would cost more time than a typical objective.
func automaticMemory(n int) int {
	switch {
	case n <= 50:
		return min(2*n+4, 30)
	case n <= 250:
		return 12
	}
	return 0
}

func newMemory(vectors [][]float64) memory {
	m := memory{pairs: make([]pair, len(vectors)/2)}
	for i := range m.pairs {
		m.pairs[i].s, m.pairs[i].y = vectors[2*i], vectors[2*i+1]
	}
	return m
}

func (m *memory) clear() { m.count = 0 }

// at returns the pair of the given age: 0 is the newest.
func (m *memory) at(age int) *pair {
	i := m.newest - age
	if i < 0 {
		i += len(m.pairs)
	}
	return &m.pairs[i]
}

// remember stores the step just made, if f curved upwards along it.
func (s *Solver) remember() {
	m := &s.memory
	if len(m.pairs) == 0 {
		return
	}
	sy := s.line.step * (s.here.dg - s.line.slope)
	rho, gamma := 1/sy, sy/s.here.yy
	if m.fresh = gamma > 0 && finite(gamma) && finite(rho); !m.fresh {
		return
	}
	if m.newest++; m.newest == len(m.pairs) {
		m.newest = 0
	}
	m.count = min(m.count+1, len(m.pairs))
	p := m.at(0)
	s.team.Pair(p.s, p.y, s.d, s.g, s.gTrial, s.line.step)
	if s.set.Preconditioner != nil {
		s.applyPreconditioner(s.gTrial, p.y)
		gamma = sy / s.total(s.team.Dot(s.gTrial, p.y))
	}
	p.rho, m.gamma = rho, gamma
}

// recall sets z ← Hg/γ by the two-loop recursion, and weighs the terms by H/γ.
// Each pass updates the vector and takes the inner product that the next one needs.
func (s *Solver) recall(z []float64, t *beta.Terms) {
	m := &s.memory
	fresh := m.fresh && s.result.Iterations > 0
	dot := t.Step * t.DG // sᵀg
	if !fresh {
		dot = s.total(s.team.Dot(m.at(0).s, s.g))
	}

	q, src := z, s.g
	if s.set.Preconditioner != nil {
		q = s.gTrial // free, now that y is stored
	}
	for age := range m.count {
		p := m.at(age)
		next := p.y
		if age+1 < m.count {
			next = m.at(age + 1).s
		}
		p.a = p.rho * dot
		dot, src = s.total(s.team.Recur(q, src, p.y, next, -p.a)), q
	}
	if s.set.Preconditioner != nil {
		s.applyPreconditioner(z, q)
		dot = s.total(s.team.Dot(m.at(m.count-1).y, z))
	}
	inverseGamma := 1 / m.gamma
	for age := m.count - 1; age >= 0; age-- {
		p, next := m.at(age), s.g
		if age > 0 {
			next = m.at(age - 1).y
		}
		dot = s.total(s.team.Recur(z, z, p.s, next, p.a*inverseGamma-p.rho*dot))
	}

	// The secant equation Hy = αd gives the other terms with no further pass.
	step, dy := t.Step*inverseGamma, t.DG-t.PrevDG
	t.GG, t.GY, t.YY, t.DD = dot, step*t.DG, step*dy, dy/step
	t.PrevGG = t.GG - 2*t.GY + t.YY
	s.line.conjugable = s.line.conjugable && fresh
}

package metric

import "github.com/hybridcg/hybridcg/solver/beta"

// memory holds the last steps s and the changes y of the gradient over them, which
// define the L-BFGS approximation H of the inverse Hessian (Nocedal, 1980).
type memory struct {
	pairs    []pair // a ring
	newest   int
	count    int
	gamma    float64 // H is built on γI, or on γM⁻¹ with a Preconditioner
	fresh    bool    // the newest pair is the step just made
	olderDot float64 // and then sᵀg for the pair before it
	blank    pair    // has ρ = 0, and the last direction for vectors: any finite ones would do
}

type pair struct {
	s, y  []float64
	rho   float64 // 1/sᵀy
	cross float64 // yᵀs of the next older pair
	a     float64 // passes from the recursion's first loop to its second
}

func newMemory(vectors [][]float64, d []float64) memory {
	m := memory{pairs: make([]pair, len(vectors)/2), blank: pair{s: d, y: d}}
	for i := range m.pairs {
		m.pairs[i].s, m.pairs[i].y = vectors[2*i], vectors[2*i+1]
	}
	return m
}

// at returns the pair of the given age: 0 is the newest.
func (m *memory) at(age int) *pair {
	i := m.newest - age
	if i < 0 {
		i += len(m.pairs)
	}
	return &m.pairs[i]
}

// couple returns the pair of the given age and the next older one. If there is
// none, a pair of no weight stands in.
func (m *memory) couple(age int) (newer, older *pair) {
	if newer = m.at(age); age+1 < m.count {
		return newer, m.at(age + 1)
	}
	return newer, &m.blank
}

// Learn stores the step αd just made from the given slope, if f curved upwards along it.
func (h *Metric) Learn(alpha, slope float64) {
	m, s := &h.memory, h.space
	if len(m.pairs) == 0 {
		return
	}
	sy := alpha * (s.Here.DG - slope)
	rho, gamma := 1/sy, sy/s.Here.YY
	if m.fresh = gamma > 0 && finite(gamma) && finite(rho); !m.fresh {
		return
	}
	m.count = min(m.count+1, len(m.pairs))
	if m.newest++; m.newest == len(m.pairs) {
		m.newest = 0
	}
	p, older := m.couple(0)
	m.olderDot, p.cross = s.Totals(s.Team.Pair(p.s, p.y, older.s, s.D(), s.G(), s.PrevG(), alpha))
	if h.user.apply != nil {
		h.user.solve(s, s.PrevG(), p.y)
		gamma = sy / s.Total(s.Team.Dot(s.PrevG(), p.y))
	}
	p.rho, m.gamma = rho, gamma
}

// recall sets z ← Hg/γ by the two-loop recursion, and weighs the terms by H/γ.
// Each pass applies two pairs, and takes the inner products that the next pass
// needs. The second of those is taken before the first pair acts, and cross corrects it.
func (h *Metric) recall(z []float64, t *beta.Terms) {
	m, s := &h.memory, h.space
	newer, older := m.couple(0)
	newerDot, olderDot := t.Step*t.DG, m.olderDot
	if !m.fresh {
		newerDot, olderDot = s.Totals(s.Team.Dot(newer.s, s.G()), s.Team.Dot(older.s, s.G()))
	}

	q, src := z, s.G()
	if h.user.apply != nil {
		q = s.PrevG() // free, now that y is stored
	}
	age := 0
	for ; ; age += 2 { // q ← q − ay, with a = ρ sᵀq
		newer.a = newer.rho * newerDot
		older.a = older.rho * (olderDot - newer.a*newer.cross)
		if age+2 >= m.count {
			newerDot, olderDot = s.Totals(s.Team.Recur(q, src, newer.y, older.y, newer.y, older.y, -newer.a, -older.a))
			break
		}
		nextNewer, nextOlder := m.couple(age + 2)
		newerDot, olderDot = s.Totals(s.Team.Recur(q, src, newer.y, older.y, nextNewer.s, nextOlder.s, -newer.a, -older.a))
		newer, older, src = nextNewer, nextOlder, q
	}
	if h.user.apply != nil {
		h.user.solve(s, z, q)
		newerDot, olderDot = s.Totals(s.Team.Dot(newer.y, z), s.Team.Dot(older.y, z))
	}
	inverseGamma := 1 / m.gamma
	for ; ; age -= 2 { // z ← z + bs, with b = a/γ − ρ yᵀz
		bOlder := older.a*inverseGamma - older.rho*olderDot
		bNewer := newer.a*inverseGamma - newer.rho*(newerDot+bOlder*newer.cross)
		if age == 0 {
			t.GG, _ = s.Totals(s.Team.Recur(z, z, older.s, newer.s, s.G(), s.G(), bOlder, bNewer))
			break
		}
		nextNewer, nextOlder := m.couple(age - 2)
		newerDot, olderDot = s.Totals(s.Team.Recur(z, z, older.s, newer.s, nextNewer.y, nextOlder.y, bOlder, bNewer))
		newer, older = nextNewer, nextOlder
	}

	// The secant equation Hy = αd gives the other terms with no further pass.
	step, dy := t.Step*inverseGamma, t.DG-t.PrevDG
	t.GY, t.YY, t.DD = step*t.DG, step*dy, dy/step
	t.PrevGG = t.GG - 2*t.GY + t.YY
}

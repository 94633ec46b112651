package schedule

import (
	"slices"

	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
)

// A monomial is a sum over the rows of a product of stripes.
type monomial struct {
	sum     graph.ID
	factors factors
}

// factors are those of a product, in any order.
type factors struct {
	ids ids
	n   int
}

func (f *factors) add(id graph.ID) {
	f.ids[f.n] = id
	f.n++
}

// without divides by the given factors, if f has them all.
func (f factors) without(shared factors) (factors, bool) {
	for _, id := range shared.ids[:shared.n] {
		i := slices.Index(f.ids[:f.n], id)
		if i < 0 {
			return f, false
		}
		f.n--
		f.ids[i], f.ids[f.n] = f.ids[f.n], graph.None
	}
	return f, true
}

// findSums lists the sums on which a scalar depends.
func (b *builder) findSums(id graph.ID) {
	n := *b.g.Node(id)
	if !n.Summed || b.note(id).readers > 0 {
		return
	}
	b.note(id).readers++
	if n.Op != graph.Sum {
		b.findSums(n.A)
		b.findSums(n.B)
		return
	}
	f := b.factorize(n.A)
	for _, factor := range f.ids[:f.n] {
		b.countReader(factor)
	}
	b.sums = append(b.sums, monomial{id, f})
}

// factorize opens products, the newest first, except those that are stored anyway.
func (b *builder) factorize(id graph.ID) (f factors) {
	for f.add(id); f.n < len(f.ids); {
		newest := -1
		for i, factor := range f.ids[:f.n] {
			if b.isProduct(factor) && b.note(factor).readers < 2 && (newest < 0 || factor > f.ids[newest]) {
				newest = i
			}
		}
		if newest < 0 {
			break
		}
		product := b.g.Node(f.ids[newest])
		f.ids[newest] = product.A
		f.add(product.B)
	}
	return f
}

// A pass is one call of a kernel of sums. Each result is the sum of the shared factors
// times none or one of the others, or for Moments, times both.
type pass struct {
	shared, others factors
	results        ids
	count          int
}

// batch is how many sums are searched for shared factors together. It keeps the search linear.
const batch = 24

// emitSums schedules all the sums. It gives them the first slots, so it precedes any call of scalar.
func (b *builder) emitSums() {
	var passes []pass
	for sums := range slices.Chunk(b.sums, batch) {
		slices.SortStableFunc(sums, func(p, q monomial) int { return q.factors.n - p.factors.n })
		for len(sums) > 0 {
			best := b.bestPass(sums)
			sums = slices.DeleteFunc(sums, func(m monomial) bool { return slices.Contains(best.results[:], m.sum) })
			passes = append(passes, best)
		}
	}

	b.Sums = len(passes) * len(ids{})
	b.Scalars = append(b.Scalars, make([]float64, b.Sums)...)
	for i, p := range passes {
		s := b.passStep(p)
		s.Sums = Slot(i * len(p.results))
		for k, sum := range p.results {
			b.setSlot(sum, s.Sums+Slot(k))
		}
		// The step that makes a stripe may take its sum and its sum of squares.
		if u := s.In[0]; (s.Kernel == Total || s.Kernel == Dots1 && s.In[1] == u) && u > 0 && b.Steps[u-1].Kernel < AffineSums {
			b.Steps[u-1].Kernel += AffineSums
			b.Steps[u-1].Sums = s.Sums
		} else {
			b.emit(s)
		}
	}
}

// bestPass returns the pass that takes the first of the sums, and the most of the others.
func (b *builder) bestPass(sums []monomial) (best pass) {
	try := func(shared ...graph.ID) {
		var p pass
		p.shared.n = copy(p.shared.ids[:], shared)
		for _, m := range sums {
			p.take(m)
		}
		if p.count > best.count {
			best = p
		}
	}
	first := sums[0].factors
	for i, u := range first.ids[:first.n] {
		if first.n <= 2 {
			try(u)
			continue
		}
		for _, v := range first.ids[:i] {
			if b.canPair(u, v) {
				try(v, u)
			}
		}
	}
	if first.n == 1 {
		try()
	}
	return best
}

// canPair reports whether two factors may be multiplied first. Their product might
// underflow where that of the graph does not, as for ((y⁻¹·y)·y)·y⁻¹, unless one is an input.
func (b *builder) canPair(u, v graph.ID) bool {
	return b.g.Node(u).Op < graph.Sum || b.g.Node(v).Op < graph.Sum || b.g.HasProduct(u, v)
}

// take gives m a result of the pass, if it fits one that is free.
func (p *pass) take(m monomial) {
	rest, ok := m.factors.without(p.shared)
	moments := p.shared.n == 2
	others, result := p.others, 0
	switch {
	case !ok || rest.n > 2 || rest.n == 2 && !moments:
		return
	case rest.n == 2:
		if others.n == 0 {
			others = rest
		}
		if _, ok := others.without(rest); !ok {
			return
		}
		result = 3
	case rest.n == 1:
		if result = 1 + slices.Index(others.ids[:], rest.ids[0]); result == 0 {
			if others.n == 3 || others.n == 2 && moments {
				return
			}
			others.add(rest.ids[0])
			result = others.n
		}
	}
	if p.results[result] == graph.None {
		p.others, p.results[result] = others, m.sum
		p.count++
	}
}

func (b *builder) passStep(p pass) Step {
	u, v, x := p.shared.ids[0], p.shared.ids[1], p.others.ids
	if p.shared.n == 2 {
		first, s := b.unshifted(x[0])
		second, t := b.unshifted(or(x[1], x[0]))
		return b.step(Moments, ids{u, v, first, second}, ids{s, t})
	}
	if p.shared.n == 0 {
		u = b.term(b.one).rows
	}
	return b.step(Total+Kernel(p.others.n), ids{u, x[0], x[1], x[2]}, ids{})
}

package machine

import "math"

// A chunk holds the results of some rows.
type chunk struct {
	sums   []compensated
	shared []float64 // nil for a lone chunk, which adds to the gradient itself
}

func newChunks(l layout, sums int) []chunk {
	chunks, all := make([]chunk, l.chunkCount), make([]compensated, l.chunkCount*sums)
	for k := range chunks {
		chunks[k].sums = all[k*sums:][:sums]
		if l.chunkCount > 1 {
			chunks[k].shared = make([]float64, l.sharedTo-l.sharedFrom)
		}
	}
	return chunks
}

// merge adds up the chunks, in order.
func (m *Machine) merge() {
	for j := range m.program.Sums {
		total := m.chunks[0].sums[j]
		for _, c := range m.chunks[1:] {
			total.add(c.sums[j].sum)
			total.lost += c.sums[j].lost
		}
		m.scalars[j] = total.value()
	}
	if shared := m.sharedSpan(m.grad); len(shared) > 0 && len(m.chunks) > 1 {
		for _, c := range m.chunks {
			m.Backend.Axpy(shared, c.shared, 1)
		}
	}
}

// A compensated sum keeps what its additions round off, by Knuth's TwoSum.
type compensated struct{ sum, lost float64 }

func (c *compensated) add(x float64) {
	sum := c.sum + x
	taken := sum - c.sum
	c.lost += (c.sum - (sum - taken)) + (x - taken)
	c.sum = sum
}

func (c compensated) value() float64 {
	if math.IsInf(c.sum, 0) {
		return c.sum
	}
	return c.sum + c.lost
}

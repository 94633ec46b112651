package gonumblas

import (
	"testing"

	"github.com/hybridcg/hybridcg/internal/matmul"
)

func TestApart(t *testing.T) {
	type block struct{ start, rows, cols, ld int }
	var blocks []block
	for i := range 12 * 3 * 3 * 3 {
		cols := 1 + i/36%3
		blocks = append(blocks, block{i % 12, 1 + i/12%3, cols, []int{cols, 4, 5}[i/108]})
	}
	elements := func(b block) (set uint64) {
		for i := range b.rows * b.cols {
			set |= 1 << (b.start + i/b.cols*b.ld + i%b.cols)
		}
		return set
	}
	memory := make([]float32, 64)
	for _, p := range blocks {
		for _, q := range blocks {
			x, y := matmul.RowMajor(memory[p.start:], p.rows, p.cols, p.ld), matmul.RowMajor(memory[q.start:], q.rows, q.cols, q.ld).T()
			got, truth := apart(&x, &y), elements(p)&elements(q) == 0
			oneMatrix := p.ld == 5 && q.ld == 5 && p.start%5+p.cols <= 5 && q.start%5+q.cols <= 5
			if got && !truth || oneMatrix && got != truth {
				t.Fatalf("%+v and %+v: apart is %t", p, q, got)
			}
		}
	}
}

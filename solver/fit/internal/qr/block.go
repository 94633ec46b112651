package qr

import "github.com/hybridcg/hybridcg/internal/vec"

// A Block holds some rows of [J r] by columns, so that the kernels run along its long side.
type Block struct {
	data           []float64
	height, stride int
	products       []float64 // of one column with the others
}

// NewBlock returns a Block of up to height rows, for n variables.
func NewBlock(height, n int) Block {
	data, stride := vec.AllocRows[float64](n+1, height)
	return Block{data, height, stride, make([]float64, n+1)}
}

func (b *Block) column(j, height int) []float64 { return b.data[j*b.stride:][:height] }

// transpose copies a matrix that is stored by rows. Four columns at a time share their index checks.
func (b *Block) transpose(rows []float64, height int) {
	n, j := len(b.products)-1, 0
	for ; j+4 <= n; j += 4 {
		c0, c1, c2, c3 := b.column(j, height), b.column(j+1, height), b.column(j+2, height), b.column(j+3, height)
		for i, at := 0, j; i < len(c0); i, at = i+1, at+n {
			row := rows[at : at+4 : at+4]
			c0[i], c1[i], c2[i], c3[i] = row[0], row[1], row[2], row[3]
		}
	}
	for ; j < n; j++ {
		column := b.column(j, height)
		for i, at := 0, j; i < len(column); i, at = i+1, at+n {
			column[i] = rows[at]
		}
	}
}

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

// shortColumn is the length up to which a call of a kernel does not pay.
const shortColumn = 4

// multiply returns the products of v with the columns from j on.
func (b *Block) multiply(j int, v []float64) []float64 {
	products := b.products[j:]
	if len(v) > shortColumn {
		clear(products)
		vec.Active.MulVec(b.data[j*b.stride:], b.stride, products, v, 1)
		return products
	}
	for k := range products {
		sum := 0.0
		for i, e := range b.column(j+k, len(v)) {
			sum += e * v[i]
		}
		products[k] = sum
	}
	return products
}

// subtract takes multiples of v from the columns from j on.
func (b *Block) subtract(j int, multiples, v []float64) {
	if len(v) > shortColumn {
		vec.Active.RankOne(b.data[j*b.stride:], b.stride, multiples, v, -1)
		return
	}
	for k, multiple := range multiples {
		column := b.column(j+k, len(v))
		for i, e := range v {
			column[i] -= multiple * e
		}
	}
}

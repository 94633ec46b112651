package qr

import "math"

// Pivot reorders the columns, which must have norms of 1 or 0, so that the diagonal reveals the rank
// (Businger and Golub, 1965). Column j is then the old column order[j]. Once no column is further than
// the tolerance from the span of those before it, the remaining rows become 0. Work has n + 1 elements.
func (t Triangle) Pivot(order []int, tolerance float64, work []float64) (rank int) {
	volume := 1.0
	for j := range order {
		order[j] = j
		volume *= t.Row(j)[j]
	}
	// The least singular value exceeds det R/√e, so most problems need no reordering.
	if volume > 2*tolerance {
		return t.n
	}
	for ; rank < t.n; rank++ {
		pivot, length := t.longestColumn(rank, work)
		if !(length > tolerance) {
			break
		}
		order[rank], order[pivot] = order[pivot], order[rank]
		for i := range t.n {
			row := t.Row(i)
			row[rank], row[pivot] = row[pivot], row[rank]
		}
		t.reflect(rank, length, work)
	}
	clear(t.data[rank*(t.n+1):])
	return rank
}

// longestColumn looks at the rows and columns from k on.
func (t Triangle) longestColumn(k int, work []float64) (index int, length float64) {
	squares := work[:t.n-k]
	clear(squares)
	for i := k; i < t.n; i++ {
		for j, e := range t.Row(i)[k:][:len(squares)] {
			squares[j] += e * e
		}
	}
	for j, square := range squares {
		if square > squares[index] {
			index = j
		}
	}
	return k + index, math.Sqrt(squares[index])
}

// reflect clears column k below the diagonal, where it leaves the given length.
func (t Triangle) reflect(k int, length float64, work []float64) {
	top := t.Row(k)[k:]
	if top[0] < 0 {
		for j := range top {
			top[j] = -top[j]
		}
	}
	products := work[:len(top)]
	clear(products)
	for i := k; i < t.n; i++ {
		if row := t.Row(i)[k:]; row[0] != 0 {
			axpy(products, row, row[0])
		}
	}
	tau := 1 / (top[0] + length)
	for j, old := range top {
		top[j] = products[j] / length
		products[j] = (old + top[j]) * tau
	}
	for i := k + 1; i < t.n; i++ {
		if row := t.Row(i)[k:]; row[0] != 0 {
			axpy(row, products, -row[0])
			row[0] = 0
		}
	}
}

package matmul

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// minShare is the fewest multiply-adds for which one more worker pays.
const minShare = 1 << 21

// workers returns how many goroutines should share the product.
func (p *Product[T]) workers() int {
	// An element of A or B costs as much as one of C to fetch.
	m, n, k := float64(p.C.Rows), float64(p.C.Cols), float64(p.A.Cols)
	shares := (m*n*k + updateCost*(m*n+m*k+k*n)) / minShare
	if shares < 2 {
		return 1
	}
	return int(min(shares, float64(runtime.GOMAXPROCS(0))))
}

// share cuts C into parts, which the workers take until none is left. No sum is
// cut, so the result is that of one worker.
func (p Product[T]) share(workers int) {
	thin := p.thin()
	rows, cols := p.cut(2*workers, thin)
	down, across := (p.C.Rows+rows-1)/rows, (p.C.Cols+cols-1)/cols

	var claimed atomic.Int64
	work := func() {
		for {
			next := int(claimed.Add(1)) - 1
			if next >= down*across {
				return
			}
			i, j, k := next/across*rows, next%across*cols, p.A.Cols
			part := Product[T]{p.Alpha, p.Beta, p.A.part(i, 0, rows, k), p.B.part(0, j, k, cols), p.C.part(i, j, rows, cols)}
			if thin {
				part.byVectors(p.byColumns())
			} else {
				part.byTiles()
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(workers, down*across) - 1 {
		helpers.Add(1)
		go func() {
			work()
			helpers.Done()
		}()
	}
	work()
	helpers.Wait()
}

// cut returns a size that makes about the given number of parts of C, as square as may be.
func (p *Product[T]) cut(parts int, thin bool) (rows, cols int) {
	height, width := tileShape[T]()
	if thin {
		height, width = chunk, chunk
	}
	m, n := p.C.Rows, p.C.Cols
	down, across := 1, 1
	for down*across < parts {
		if m/down > n/across {
			down *= 2
		} else {
			across *= 2
		}
	}
	return roundUp((m+down-1)/down, height), roundUp((n+across-1)/across, width)
}

package gonumblas

import "gonum.org/v1/gonum/blas"

// Setting up a tile takes some 80 ns, in which gonum finishes a small call. These
// functions say whether a call is large enough. They count in gonum's multiply-adds.

// takeSmall lets tests run the smallest calls on the kernels too.
var takeSmall bool

// work is what gonum spends on some calls of a vector routine.
func work(calls int64, length int) int64 { return calls * (int64(length) + 24) }

// gemmGains knows that gonum takes ABᵀ by dot products, which store nothing, and the rest by rows of B.
func gemmGains(tA, tB blas.Transpose, m, n, k int) bool {
	ofC, ofB := int64(m)*int64(n), int64(min(k, 16))*int64(n) // a longer B pays for its own pass
	ours, theirs := 400+ofC, work(int64(m)*int64(k), n)
	switch {
	case k == 1:
		return ofC >= 1<<14 || takeSmall
	case tB == blas.NoTrans:
		ours += ofB / 2
	case tA == blas.NoTrans:
		ours, theirs = ours+4*ofB, work(ofC, k/2)
	default:
		ours += 4 * ofB
	}
	return theirs >= ours || takeSmall
}

// rowGains weighs the fixed cost of each row of a triangle against gonum's work for that row.
func rowGains(calls, length int) bool { return work(int64(calls), length) >= 500 || takeSmall }

// sideGains is rowGains for a triangle of the given order that acts on some vectors.
func sideGains(s blas.Side, order, vectors int) bool {
	if s == blas.Left {
		return order >= 8 && rowGains(order/2, vectors) || takeSmall
	}
	return rowGains(vectors, order/2)
}

// rankGains is rowGains for a rank-k update of a triangle.
func rankGains(t blas.Transpose, order, k int) bool {
	if t == blas.NoTrans {
		return order >= 8 && rowGains(order/2, k) || takeSmall
	}
	return order >= 5 && k >= 4 && rowGains(k, order/2) || takeSmall
}

func trsvGains(order int) bool { return order >= 48 || takeSmall }

func gemvGains(m, n int) bool { return m*n >= 200 || takeSmall }

func gerGains(m, n int) bool { return m*n >= 200 && n >= 8 || takeSmall }

// gatherGains is for a Dgemv or a Dger that must first gather a strided vector.
func gatherGains(m, n int) bool { return m*n >= 2000 && min(m, n) >= 16 || takeSmall }

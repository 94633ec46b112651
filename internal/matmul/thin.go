package matmul

// thin reports whether the product does better as products of a matrix and a vector:
// where a tile would be almost empty, or B be transposed for only a few rows of A.
func (p *Product[T]) thin() bool {
	m, n, k := p.C.Rows, p.C.Cols, p.A.Cols
	switch {
	case k < 16:
		return false
	case p.A.ColStep != 1 && p.byColumns() && !Modest(p.Alpha): // α would multiply B first
		return false
	case m == 1 || n == 1:
		return true
	case p.B.ColStep == 1:
		return false
	}
	byDots := p.A.ColStep == 1 && k >= 48 // rows of A and columns of B both lie along k
	return m <= 4 && n >= 8 || byDots && (m <= 8 || m+n <= 16 || n*sizeOf[T]() <= 16)
}

// byColumns reports whether the vectors of a thin product are the columns of B and C.
func (p *Product[T]) byColumns() bool { return p.C.Cols < p.C.Rows }

func (p *Product[T]) byVectors(byColumns bool) {
	a, x, y := p.A, p.B, p.C
	if !byColumns {
		a, x, y = p.B.T(), p.A.T(), p.C.T()
	}
	for i := 0; i < a.Rows; i += chunk {
		rows := a.rows(i, i+chunk)
		for j := range y.Cols {
			MulVec(p.Alpha, &rows, x.Data[j*x.ColStep:], x.RowStep, p.Beta, y.Data[i*y.RowStep+j*y.ColStep:], y.RowStep)
		}
	}
}

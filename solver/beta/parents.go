package beta

import "math"

// The parents are methods so that the hybrids can inline them without copying the Terms.

func (t *Terms) hs() float64      { return t.GY / t.dy() }    // Hestenes and Stiefel
func (t *Terms) fr() float64      { return t.GG / t.PrevGG }  // Fletcher and Reeves
func (t *Terms) prp() float64     { return t.GY / t.PrevGG }  // Polak, Ribière and Polyak
func (t *Terms) cd() float64      { return t.GG / -t.PrevDG } // Fletcher's conjugate descent
func (t *Terms) ls() float64      { return t.GY / -t.PrevDG } // Liu and Storey
func (t *Terms) daiYuan() float64 { return t.GG / t.dy() }

// hz is Hager and Zhang's rule.
func (t *Terms) hz() float64 { return (t.GY - t.hzTerm()) / t.dy() }

// hzTerm is T = 2‖y‖²(dᵀg⁺)/dᵀy.
func (t *Terms) hzTerm() float64 { return 2 * t.YY * (t.DG / t.dy()) }

// za is Salleh and Alhawarat's rule.
func (t *Terms) za() float64 {
	if math.Abs(t.overlap()) < t.GG {
		return t.hs()
	}
	return 0
}

// hrm is Hamoda, Rivaie and Mamat's rule.
func (t *Terms) hrm() float64 { return t.wylTerm() / (0.4*t.PrevGG + 0.6*t.DD) }

// wylTerm is ‖g⁺‖² − (‖g⁺‖/‖g‖) g⁺ᵀg, which only rounding can make negative.
func (t *Terms) wylTerm() float64 { return max(0, t.GG-math.Sqrt(t.fr())*t.overlap()) }

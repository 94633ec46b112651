package beta

func prpPlus(t Terms) float64 { return max(0, t.prp()) }

// wyl is Wei, Yao and Liu's rule.
func wyl(t Terms) float64 { return t.wylTerm() / t.PrevGG }

// tas is Touati-Ahmed and Storey's rule.
func tas(t Terms) float64 {
	if prp := t.prp(); 0 <= prp && prp <= t.fr() {
		return prp
	}
	return t.fr()
}

// huS is Hu and Storey's rule.
func huS(t Terms) float64 { return max(0, min(t.prp(), t.fr())) }

// gn is Gilbert and Nocedal's rule.
func gn(t Terms) float64 { return max(-t.fr(), min(t.prp(), t.fr())) }

// hDY is Dai and Yuan's hybrid.
func hDY(t Terms) float64 { return max(0, min(t.hs(), t.daiYuan())) }

// ddf is DY or CD, whichever has the larger denominator.
func ddf(t Terms) float64 { return t.GG / max(-t.PrevDG, t.dy()) }

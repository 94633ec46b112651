package beta

// Four hybrids choose their weight by the conjugacy condition yᵀd⁺ = 0, whose
// solution is β = HS. Each is therefore HS clamped to the interval that its
// weight can reach: a median, with no 0/0 and no fourth power of the gradient.

// hLSHZ is θ·LS + (1−θ)·HZ, by Chenna, Sellami and Belloufi (2021).
func hLSHZ(t Terms) float64 { return median(t.ls(), t.hs(), t.hz()) }

// hCDHZ is θ·CD + (1−θ)·HZ, by Hamdi, Sellami and Belloufi (2021).
func hCDHZ(t Terms) float64 { return median(t.cd(), t.hs(), t.hz()) }

// hSSH1 is δ·DY + ½·HS + (½−δ)·HZ, by Zaki, Jabbar and Haider (2025), with the
// misprint in their equation 9 corrected.
func hSSH1(t Terms) float64 {
	hs := t.hs()
	return (hs + median(t.daiYuan(), hs, t.hz())) / 2
}

// hSH is ½·DY + γ·HS + (½−γ)·HZ, from the same paper.
func hSH(t Terms) float64 {
	dy, hs := t.daiYuan(), t.hs()
	return median((dy+t.hz())/2, hs, (dy+hs)/2)
}

// hSSH1Printed is hSSH1 with the weight as printed: δ = −1.5T / (g⁺ᵀg + T).
func hSSH1Printed(t Terms) float64 {
	delta := weight(-1.5*t.hzTerm(), t.overlap()+t.hzTerm(), 0.5)
	return delta*t.daiYuan() + t.hs()/2 + (0.5-delta)*t.hz()
}

// hZACD is θ·CD + (1−θ)·ZA, by Hallal, Belloufi and Sellami (2023). Their
// θ = (dᵀg)(α dᵀg⁺) / (‖g⁺‖²(dᵀy) + (dᵀg)(g⁺ᵀy)) is divided through by dᵀg.
func hZACD(t Terms) float64 {
	theta := weight(t.Step*t.DG, t.GG*(t.dy()/t.PrevDG)+t.GY, 1)
	return theta*t.cd() + (1-theta)*t.za()
}

// prpHRM is by Hamoda, Rivaie and Mamat.
func prpHRM(t Terms) float64 {
	if 0 <= t.GY && t.GY <= t.GG { // 0 ≤ g⁺ᵀg ≤ ‖g⁺‖²
		return t.prp()
	}
	return t.hrm()
}

// median clamps the middle number to the interval between the other two.
func median(a, middle, c float64) float64 {
	if a > c {
		a, c = c, a
	}
	switch {
	case middle < a:
		return a
	case middle > c:
		return c
	}
	return middle
}

// weight is a quotient clamped to [0, limit], and 0 when its denominator is 0.
func weight(numerator, denominator, limit float64) float64 {
	if denominator == 0 {
		return 0
	}
	return max(0, min(numerator/denominator, limit))
}

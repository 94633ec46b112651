package vec

// A Pass runs several kernels on one block of its vectors, which stays in cache between them.
type Pass interface {
	// Block works on the elements from lo up to hi, and adds to sums, which come as zeros.
	Block(sums []float64, lo, hi int)
}

// A sweep holds the sums of each block that is under way.
type sweep struct {
	pass  Pass
	width int
	sums  []float64
}

func (s *sweep) of(block int) []float64 { return s.sums[block*s.width:][:s.width] }

func (s *sweep) block(i, lo, hi int) {
	clear(s.of(i))
	s.pass.Block(s.of(i), lo, hi)
}

func (s *sweep) addTo(total []float64, block int) {
	for j, sum := range s.of(block) {
		total[j] += sum
	}
}

// Reserve makes room for Sweeps of up to the given number of sums.
func (team *Team) Reserve(sums int) {
	if size := sums * max(1, len(team.partials)); team.n > Block && size > len(team.sweep.sums) {
		team.sweep.sums = make([]float64, size)
	}
}

// Sweep runs p on every block of the Team's length, and adds the blocks' sums in order.
func (team *Team) Sweep(p Pass, sums []float64) {
	clear(sums)
	if team.n <= Block {
		p.Block(sums, 0, team.n)
		return
	}
	s := &team.sweep
	s.pass, s.width = p, len(sums)
	if team.workers > 1 {
		team.parallel()
		for i := range team.partials {
			s.addTo(sums, i)
		}
	} else {
		for lo := 0; lo < team.n; lo += Block {
			s.block(0, lo, min(lo+Block, team.n))
			s.addTo(sums, 0)
		}
	}
	s.pass = nil
}

package metric

// An onset tells when a run that began as the plain hybrid has become worth learning from.
type onset struct {
	waiting bool
	steps   int
	streak  int     // of steps that built on the one before
	gg      float64 // ‖g‖² when the streak began
}

const (
	// Restarts keep coming on a problem with few directions that matter, and those end soon.
	// A streak of this length shows many, unless it has cut ‖g‖² by the given factor.
	longStreak, fastFall = 4, 1e-3
	// longRun is the most steps to wait in any case.
	longRun = 40
)

// observe takes a step while it is too early to learn, and may end the wait.
// Bounds end the wait at once: each change of them costs the hybrid its conjugacy.
func (o *onset) observe(conjugate, clipped bool, gg float64) {
	o.steps++
	if o.streak++; !conjugate {
		o.streak, o.gg = 0, gg
	}
	o.waiting = !clipped && o.steps < longRun && (o.streak < longStreak || gg < fastFall*o.gg)
}

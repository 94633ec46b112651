package speed

import (
	"math"
	"time"
)

const (
	// burst is long enough for the CPU's clock to settle after a change of vector width.
	burst     = 4 * time.Millisecond
	minRounds = 2
)

// Fastest returns the least nanoseconds per repetition of each loop. The loops
// take turns for about the given time each, so that all meet the same noise.
func Fastest(each time.Duration, loops ...Loop) []float64 {
	best, reps := make([]float64, len(loops)), make([]int, len(loops))
	for i, loop := range loops {
		best[i], reps[i] = math.Inf(1), repsPerBurst(loop)
	}
	end := time.Now().Add(each * time.Duration(len(loops)))
	for round := 0; round < minRounds || time.Now().Before(end); round++ {
		for i, loop := range loops {
			best[i] = min(best[i], float64(elapsed(loop, reps[i]))/float64(reps[i]))
		}
	}
	return best
}

func repsPerBurst(loop Loop) int {
	reps := 1
	for reps < 1<<24 && elapsed(loop, reps) < burst/2 {
		reps *= 2
	}
	return reps
}

func elapsed(loop Loop, reps int) time.Duration {
	begun := time.Now()
	loop(reps)
	return time.Since(begun)
}

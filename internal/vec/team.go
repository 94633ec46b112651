package vec

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// MinShare is the fewest elements for which one more worker pays: below it,
// waking a thread takes longer than the work that it takes over.
const MinShare = 8 * Block

// A Team runs kernels on vectors of one length, on several goroutines. The
// results are those of its Backend, bit for bit. Helpers live for one kernel
// only, so a Team needs no Close and nothing runs between calls.
type Team struct {
	Backend Backend

	workers  int
	n        int
	job      job
	sweep    sweep        // takes the place of the job while it has a pass
	partials []partial    // one for each block
	claimed  atomic.Int64 // blocks handed out so far
	helpers  sync.WaitGroup
	help     func() // team.helper, bound once so that a go statement allocates nothing
}

// NewTeam returns a Team of at most the given number of workers, the caller among
// them, for vectors of length n.
func NewTeam(b Backend, workers, n int) *Team {
	team := &Team{Backend: b, workers: min(workers, n/MinShare), n: n}
	if team.workers > 1 {
		team.partials = make([]partial, (n+Block-1)/Block)
		team.help = team.helper
	}
	return team
}

func (team *Team) run() (total partial) {
	if team.workers > 1 && len(team.job.vectors[0]) == team.n {
		team.parallel()
		for i := range team.partials {
			total.add(&team.partials[i])
		}
	} else {
		total = team.job.serial()
	}
	team.job = job{} // lets go of the caller's vectors
	return total
}

func (team *Team) parallel() {
	team.claimed.Store(0)
	for range min(team.workers, runtime.GOMAXPROCS(0)) - 1 {
		team.helpers.Add(1)
		go team.help()
	}
	team.work()
	team.helpers.Wait()
}

func (team *Team) helper() {
	team.work()
	team.helpers.Done()
}

// work takes blocks until none is left, so a worker that starts late or shares
// its core simply does less.
func (team *Team) work() {
	for {
		i := int(team.claimed.Add(1)) - 1
		if i >= len(team.partials) {
			return
		}
		lo, hi := i*Block, min((i+1)*Block, team.n)
		if team.sweep.pass != nil {
			team.sweep.block(i, lo, hi)
			continue
		}
		team.partials[i] = partial{}
		team.job.block(&team.partials[i], lo, hi)
	}
}

package platform

import (
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"github.com/margay-cad/margay/render"
)

// tidier hands freed memory back to the system once the window has come to rest. Left alone, an idle program would
// hold on to the peak of its last rebuild for minutes.
type tidier struct {
	timer *time.Timer
	// allocated is how many bytes Go had ever allocated at the last tidying.
	allocated atomic.Uint64
}

func (t *tidier) postpone() {
	const rest = 300 * time.Millisecond
	if t.timer == nil {
		t.timer = time.AfterFunc(rest, t.tidy)
	}
	t.timer.Reset(rest)
}

func (t *tidier) tidy() {
	const worthwhile = 32 << 20
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	if allocated := sample[0].Value.Uint64(); allocated-t.allocated.Load() > worthwhile {
		t.allocated.Store(allocated)
		debug.FreeOSMemory()
	}
	render.TrimMemory()
}

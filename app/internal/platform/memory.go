package platform

import (
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/margay-cad/margay/render"
)

// tidier hands freed memory back to the system once the window has come to rest. Left alone, an idle program would
// hold on to the peak of its last rebuild for minutes.
type tidier struct{ timer *time.Timer }

func (t *tidier) postpone() {
	const rest = 300 * time.Millisecond
	if t.timer == nil {
		t.timer = time.AfterFunc(rest, tidy)
	}
	t.timer.Reset(rest)
}

func tidy() {
	const worthwhile = 6 << 20
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/free:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(heap)
	// A collection costs as much as there is live data, so a large model has to have more to gain.
	if held, live := heap[0].Value.Uint64()+heap[1].Value.Uint64(), heap[2].Value.Uint64(); held > live+live/2+worthwhile {
		debug.FreeOSMemory()
	}
	render.TrimMemory()
}

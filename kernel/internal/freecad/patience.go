package freecad

import (
	"context"
	"fmt"
	"time"
)

// How long one piece of work on an item may take: the attempts at it, or the mending of its stored shape.
const (
	patience = 10 * time.Second
	// haste is the limit once that much has been spent in vain, so that a document of slow features still opens soon.
	haste = 2 * time.Second
	// mending is for a shape that is shown, since nothing else could take its place.
	mending = 60 * time.Second
)

// tooSlow is the error of work that has passed its limit.
type tooSlow time.Duration

func (e tooSlow) Error() string { return fmt.Sprintf("it takes more than %v", time.Duration(e)) }

func (t *translator) patience() time.Duration {
	if t.wasted >= patience {
		return haste
	}
	return patience
}

// within runs work with the translator's context limited. It returns tooSlow for work that failed at the limit.
func (t *translator) within(limit time.Duration, work func() error) error {
	outer, start := t.ctx, time.Now()
	limited, cancel := context.WithTimeout(outer, limit)
	t.ctx = limited
	defer func() { cancel(); t.ctx = outer }()
	err := work()
	if err == nil {
		return nil
	}
	t.wasted += time.Since(start)
	if limited.Err() != nil && outer.Err() == nil {
		return tooSlow(limit)
	}
	return err
}

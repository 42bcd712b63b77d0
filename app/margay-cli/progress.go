package main

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/margay-cad/margay/kernel/exchange"
)

// watching returns a context in which long work on a file shows its progress, where errors go to a terminal.
func (c *console) watching(what string) context.Context {
	const patience, pace = time.Second, 200 * time.Millisecond
	file, ok := c.err.(*os.File)
	if !ok {
		return c.ctx
	}
	if info, err := file.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return c.ctx
	}
	var lock sync.Mutex
	due := time.Now().Add(patience)
	return exchange.WithProgress(c.ctx, func(fraction float64) {
		lock.Lock()
		defer lock.Unlock()
		if time.Now().After(due) {
			due, c.progressShown = time.Now().Add(pace), true
			fmt.Fprintf(file, "%s %3.0f %%\r", what, 100*fraction)
		}
	})
}

// wipeProgress clears the line that watching wrote.
func (c *console) wipeProgress() {
	if c.progressShown {
		c.progressShown = false
		fmt.Fprintf(c.err, "%20s\r", "")
	}
}

package freecad

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestWorkEndsAtItsLimitAndWithItsCaller(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	tr := &translator{ctx: ctx}
	endless := func() error {
		<-tr.ctx.Done()
		return tr.ctx.Err()
	}
	assert.Equal(t, tooSlow(time.Millisecond), tr.within(time.Millisecond, endless))
	assert.NoError(t, tr.ctx.Err())
	assert.Positive(t, tr.wasted)
	cancel()
	assert.ErrorIs(t, tr.within(time.Hour, endless), context.Canceled)
}

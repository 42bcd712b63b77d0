package remodel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/brep"
)

// Sized builds something at a share of the size that was asked for.
type Sized func(ctx context.Context, share float64) (*brep.Solid, error)

func (build Sized) attempt(ctx context.Context, share float64) (_ *brep.Solid, err error) {
	defer fault.Contain(&err)
	return build(ctx, share)
}

// Request says, for a refusal, what was asked for.
type Request struct {
	// What is such as "a fillet of", and Unit such as " mm".
	What, Unit string
	Size       float64
	// Curves are highlighted where the obstacle has none of its own.
	Curves []geom.Segment
}

// A refusal should come within patience. Where the first try has used that up, the search for a size that fits still
// gets a moment. These change only the wording of a refusal.
const patience, moment = time.Second, time.Second / 2

// OrLargest builds at full size. If that fails and a smaller size works, the error names the largest that was built.
func (build Sized) OrLargest(ctx context.Context, r Request) (*brep.Solid, error) {
	start := time.Now()
	solid, obstacle := build.attempt(ctx, 1)
	if obstacle == nil || fault.Is(obstacle) {
		return solid, obstacle
	}
	search, cancel := context.WithTimeout(ctx, max(patience-time.Since(start), moment))
	defer cancel()
	limit, err := build.limit(search, math.Abs(r.Size), time.Since(start))
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, err
	case limit.fits == 0:
		return nil, r.refusal(obstacle, fmt.Sprintf("cannot make %s %.6g%s", r.What, r.Size, r.Unit))
	}
	heading := "%s %.6g%s does not fit, and about %g%s is the most that does"
	if limit.refused-limit.fits > roughly*limit.refused {
		heading = "%s %.6g%s does not fit, but %g%s does"
	}
	fits := math.Copysign(limit.fits, r.Size)
	return nil, r.refusal(obstacle, fmt.Sprintf(heading, r.What, r.Size, r.Unit, fits, r.Unit))
}

// bracket is the largest size that has been built, or 0, and the least above it that has been refused.
type bracket struct{ fits, refused float64 }

// A search ends once its bracket is nearEnough. One that time has ended says "the most" only if it is roughly so.
const nearEnough, roughly = 0.015, 0.1

// limit narrows down the largest size until the context ends. The error is a fault. slow is how long the whole size
// took to fail.
//
// A size that fits is mostly quick to build, and one that does not has to fail in every way. So a first round gives
// each try a short while only, and a second settles what lies above the best of those.
func (build Sized) limit(ctx context.Context, whole float64, slow time.Duration) (found bracket, err error) {
	const leastShare, shortWhile = 1e-3, patience / 8
	found.refused = whole
	for _, while := range [...]time.Duration{max(shortWhile, slow/5), patience} {
		fails := found.refused
		for fails-found.fits > nearEnough*fails && fails > leastShare*whole && ctx.Err() == nil {
			next := roundestBetween(found.fits, fails)
			if found.fits == 0 && fails < found.refused {
				// Time is running out with nothing to offer: any size is better than none.
				next, while = roundestBetween(0, fails/2), 2*while
			}
			start := time.Now()
			try, cancel := context.WithTimeout(ctx, while)
			switch _, err = build.attempt(try, next/whole); {
			case err == nil:
				found.fits, while = next, max(while, 3*time.Since(start))
			case try.Err() == nil:
				fails, found.refused = next, next
			default:
				fails = next
			}
			cancel()
			if fault.Is(err) {
				return bracket{}, err
			}
		}
	}
	return found, nil
}

// roundestBetween returns the number of fewest digits near the middle of a range. A limit is often a round number,
// which plain bisection would only creep up on.
func roundestBetween(low, high float64) float64 {
	middle := (low + high) / 2
	for digits := 1; ; digits++ {
		round, _ := strconv.ParseFloat(strconv.FormatFloat(middle, 'g', digits, 64), 64)
		if math.Abs(round-middle) <= (high-low)/3 {
			return round
		}
	}
}

// refusal puts a heading before the reason of an error.
func (r Request) refusal(err error, heading string) *geom.Error {
	failure := &geom.Error{Reason: err.Error()}
	if cause, located := errors.AsType[*geom.Error](err); located {
		*failure = *cause
	}
	if len(failure.Curves) == 0 {
		failure.Curves = r.Curves
	}
	failure.Reason = heading + ": " + failure.Reason
	return failure
}

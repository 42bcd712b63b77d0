package blend

import (
	"math"

	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/vec"
)

// mileage numbers the places of a contour, with each leg as 1.
func (c *contour) mileage(at place) float64 {
	span := c.legs[at.leg].guide.Range
	return float64(at.leg) + (at.t-span.Lo)/span.Len()
}

func (c *contour) placeAt(mileage float64) place {
	leg := math.Floor(mileage)
	if !c.closed {
		leg = vec.Span(0, float64(len(c.legs)-1)).Clamp(leg)
	}
	count := len(c.legs)
	number := (int(leg)%count + count) % count
	return place{number, c.legs[number].guide.Range.At(mileage - leg)}
}

// period is the mileage once round a closed contour, and otherwise 0.
func (c *contour) period() float64 {
	if !c.closed {
		return 0
	}
	return float64(len(c.legs))
}

// placeWithin is placeAt, but takes a vertex at an end of a range to be on the leg within that.
func (c *contour) placeWithin(span vec.Interval, mileage float64) place {
	inside := mileage + math.Copysign(min(span.Len()/2, precision.Grazing), span.Mid()-mileage)
	if mileage != math.Floor(mileage) {
		inside = mileage
	}
	at := c.placeAt(inside)
	at.t += (mileage - inside) * c.legs[at.leg].guide.Range.Len()
	return at
}

package sketch

import (
	"context"
	"strconv"

	"github.com/margay-cad/margay/kernel/profile"
)

// String returns the name that a curve has in regions, and in the names of the faces that are swept from it.
func (id ID) String() string { return strconv.Itoa(int(id)) }

// Curves returns the curves that can bound regions: all but construction geometry.
func (s *Sketch) Curves() []profile.Curve {
	curves := make([]profile.Curve, 0, len(s.elements)/2)
	for i := range s.elements {
		if e := &s.elements[i]; !e.Construction && e.Kind != Axis {
			if segment, ok := s.segment(e); ok {
				curves = append(curves, profile.Curve{Segment: segment, Name: e.ID.String()})
			}
		}
	}
	return curves
}

// Arrange finds the regions and the open ends of the sketch.
func (s *Sketch) Arrange(ctx context.Context) (*profile.Arrangement, error) {
	return profile.Arrange(ctx, s.Curves())
}

package solid

import (
	"context"
	"errors"

	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/modelling/sweep"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/vec"
)

// LoftSection is a region on a plane.
type LoftSection struct {
	Region profile.Region
	Plane  vec.Frame
}

// Loft returns the solid through two or more sections, which have equally many holes: smooth, or straight from each
// to the next. Outlines with equally many corners are matched corner to corner and others by length, with the least
// twist.
func Loft(ctx context.Context, sections []LoftSection, straight bool) (*Solid, error) {
	stations := make([]LoftStation, len(sections))
	for i, s := range sections {
		stations[i] = LoftStation{Regions: []profile.Region{s.Region}, Plane: s.Plane}
	}
	return LoftThrough(ctx, stations, LoftStyle{Straight: straight})
}

// LoftStation is regions of one arrangement on a plane or, with no regions, the point at the plane's origin.
type LoftStation struct {
	Regions []profile.Region
	Plane   vec.Frame
}

// LoftStyle says how a loft runs through its stations. The zero value is smooth, with free ends.
type LoftStyle struct {
	// Straight makes it run straight from each station to the next.
	Straight bool
	// TangentStart and TangentEnd make a smooth loft leave that end along the normal of its plane, so that it carries
	// on from an extrusion without an edge. At a point they round it off.
	TangentStart, TangentEnd bool
	// Radial joins the points that lie in one direction from the stations' centres, whatever their corners.
	Radial bool
	// Flowing makes a smooth loft through up to nine stations one polynomial, and not a cubic spline. It spaces them by
	// their outlines, and not by their centres.
	Flowing bool
}

// LoftThrough is Loft for stations with equally many separate regions, each of which is joined to those that are
// placed most like it. The first and the last station may be a point, if the others have no holes.
func LoftThrough(ctx context.Context, stations []LoftStation, style LoftStyle) (_ *Solid, err error) {
	defer fault.Contain(&err)
	if len(stations) < 2 {
		return nil, errors.New("a loft needs at least two sections")
	}
	if style.Straight && (style.TangentStart || style.TangentEnd) {
		return nil, errors.New("a straight loft cannot leave its ends tangentially")
	}
	sections := make([][]sweep.Section, len(stations))
	for i, s := range stations {
		if sections[i], err = s.sections(); err != nil {
			return nil, err
		}
	}
	strands, err := sweep.Strands(sections)
	if err != nil {
		return nil, err
	}
	how := sweep.Style{
		Straight: style.Straight, Tangent: [2]bool{style.TangentStart, style.TangentEnd},
		Radial: style.Radial, Flowing: style.Flowing,
	}
	lofts := make([]*Solid, len(strands))
	for i, strand := range strands {
		body, err := sweep.Loft(ctx, strand, how)
		if err != nil {
			return nil, err
		}
		if lofts[i], err = inModelSpace(body); err != nil {
			return nil, err
		}
	}
	return Union(ctx, lofts...)
}

func (s LoftStation) sections() ([]sweep.Section, error) {
	if len(s.Regions) == 0 {
		return []sweep.Section{{Plane: s.Plane}}, nil
	}
	regions := make([]planar.Region, len(s.Regions))
	for i, r := range s.Regions {
		regions[i] = planar.Region(r)
	}
	merged, err := planar.Merge(regions)
	sections := make([]sweep.Section, len(merged))
	for i, r := range merged {
		sections[i] = sweep.Section{Region: r, Plane: s.Plane}
	}
	return sections, err
}

package sweep

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/budget"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

// Section is a region on a plane or, with the zero region, the point at the plane's origin.
type Section struct {
	Region planar.Region
	Plane  vec.Frame
}

func (s Section) isPoint() bool { return s.Region.Trim() == nil }

func (s Section) center() vec.V3 {
	if s.isPoint() {
		return s.Plane.Origin
	}
	return s.Plane.Point(s.Region.Trim().Box.Center())
}

// Style says how a loft runs through its sections. The zero value is smooth, with free ends.
type Style struct {
	// Straight makes it run straight from each section to the next.
	Straight bool
	// Tangent, for the start and the end, makes it leave a region along its normal, and rounds it off at a point.
	Tangent [2]bool
	// Radial joins the points that lie in one direction from the sections' centres, whatever their corners.
	Radial bool
	// Flowing makes it one polynomial from end to end, in which the sections are as far apart as their outlines.
	Flowing bool
}

type loft struct {
	Style
	sections []Section
	// heights are the distances along the sections' centres, and onward the sections' normals towards the end.
	heights []float64
	onward  []vec.V3
	model   *remodel.Model
	// caps has no face for a point.
	caps [2]*remodel.Face
}

// Loft returns the solid through two or more sections with equally many holes. The first and the last may be points.
func Loft(ctx context.Context, sections []Section, style Style) (*brep.Solid, error) {
	l := &loft{Style: style, sections: sections, model: remodel.New(brep.NewSolid(nil))}
	if err := checkSections(sections); err != nil {
		return nil, err
	}
	if err := l.measure(); err != nil {
		return nil, err
	}
	last := len(sections) - 1
	if first := sections[0]; !first.isPoint() {
		l.caps[0] = l.model.Add(geom.Plane{Frame: first.Plane}, first.center(), l.onward[0].Neg(),
			brep.Name{Role: RoleStart})
	}
	if end := sections[last]; !end.isPoint() {
		l.caps[1] = l.model.Add(geom.Plane{Frame: end.Plane}, end.center(), l.onward[last], brep.Name{Role: RoleEnd})
	}
	stride := last
	if style.Straight {
		stride = 1
	}
	strips, err := l.strips()
	if err != nil {
		return nil, err
	}
	if style.Flowing {
		l.heights = heightsAlong(strips)
	}
	if err := budget.OfFaces(len(strips) * last).Check(); err != nil {
		return nil, err
	}
	for _, strip := range strips {
		for from := 0; from < last; from += stride {
			if err := l.addWall(strip, from, from+stride); err != nil {
				return nil, err
			}
		}
	}
	return l.model.Finish(ctx)
}

func checkSections(sections []Section) error {
	regions := slices.DeleteFunc(slices.Clone(sections), Section.isPoint)
	if len(regions) == 0 {
		return errors.New("a loft needs a section that is not a point")
	}
	for _, s := range sections[1 : len(sections)-1] {
		if s.isPoint() {
			return geom.ErrorAt("only the first and the last section of a loft may be a point", s.center())
		}
	}
	for _, s := range regions {
		loops := len(s.Region.Trim().Loops)
		if loops != len(regions[0].Region.Trim().Loops) {
			return errors.New("the sections of a loft need equally many holes")
		}
		if loops > 1 && len(regions) < len(sections) {
			return geom.ErrorAt("a section with a hole cannot be lofted to a point: cut a second loft from the first",
				s.center())
		}
	}
	return nil
}

// measure finds the heights and the onward directions.
func (l *loft) measure() error {
	last := len(l.sections) - 1
	l.heights, l.onward = make([]float64, last+1), make([]vec.V3, last+1)
	for i, s := range l.sections {
		before, after := l.sections[max(i-1, 0)].center(), l.sections[min(i+1, last)].center()
		normal := s.Plane.Z
		if s.isPoint() {
			normal = after.Sub(before).Unit()
		}
		rise := after.Sub(before).Dot(normal)
		if !(math.Abs(rise) >= geom.MinSize) || i > 0 && s.center().Dist(before) < geom.MinSize {
			return geom.ErrorAt("a section of the loft lies in the plane of the next", s.center())
		}
		l.heights[i] = l.heights[max(i-1, 0)] + s.center().Dist(before)
		l.onward[i] = normal.Scale(math.Copysign(1, rise))
	}
	return nil
}

// heightsAlong returns the mean distances along the walls, from their first section to each.
func heightsAlong(strips [][]planar.Curve) []float64 {
	const inCurve = 8
	heights := make([]float64, len(strips[0]))
	for i := 1; i < len(heights); i++ {
		sum, count := 0.0, 0.0
		for _, strip := range strips {
			shares := []float64{0, 1}
			if _, straight := strip[i].Curve.(geom.Line); !straight {
				shares = fitting.Even(vec.Span(0, 1), inCurve)
			}
			for _, share := range shares {
				sum, count = sum+strip[i-1].At(share).Dist(strip[i].At(share)), count+1
			}
		}
		heights[i] = heights[i-1] + sum/count
	}
	return heights
}

// strips returns each set of curves, one of every section, that a wall passes through. That of a point has no length.
func (l *loft) strips() (strips [][]planar.Curve, err error) {
	var stacks [][]ring
	for i, s := range l.sections {
		if s.isPoint() {
			continue
		}
		if stacks == nil {
			stacks = make([][]ring, len(s.Region.Trim().Loops))
		}
		stackRings(stacks, ringsOf(s, l.onward[i]))
	}
	for _, stack := range stacks {
		var matched [][]planar.Curve
		if !l.Radial {
			matched = match(stack)
		} else if matched, err = matchRadially(stack); err != nil {
			return nil, err
		}
		for _, strip := range matched {
			for i, s := range l.sections {
				if s.isPoint() {
					point := geom.Segment{Curve: geom.Line{Origin: s.center(), Direction: l.onward[i]}}
					strip = slices.Insert(strip, i, planar.Curve{Segment: point, Name: strip[0].Name})
				}
			}
			strips = append(strips, strip)
		}
	}
	return strips, nil
}

// addWall adds the face through the curves of a strip from one section to another.
func (l *loft) addWall(strip []planar.Curve, from, to int) error {
	curves := strip[from : to+1]
	tracks, err := fitTogether(curves)
	if err != nil {
		return err
	}
	form, err := l.skin(tracks, l.heights[from:to+1])
	if err != nil {
		return err
	}
	if err := checkAdvances(form); err != nil {
		return err
	}
	first, last := strip[from].Segment, strip[to].Segment
	at, du, dv := form.Jet(form.Domain().Center())
	wall := l.model.Add(simplest(form, first, last), at, du.Cross(dv),
		brep.Name{Element: curves[0].Name, Role: RoleSide})
	var below, above *remodel.Face
	if from == 0 {
		below = l.caps[0]
	}
	if to == len(strip)-1 {
		above = l.caps[1]
	}
	l.model.Link(first, wall, below)
	l.model.Link(last, above, wall)
	// Each rail is linked once for each of its walls, and cancels where one wall closes on itself.
	l.model.Link(railOf(form, 0), nil, wall)
	l.model.Link(railOf(form, 1), wall, nil)
	if len(wall.Surface.Poles()) == 2 { // From point to point, a wall that closes on itself has no edge at all.
		wall.KeepWhole()
	}
	return nil
}

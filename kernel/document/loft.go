package document

import (
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// Loft runs through sketches, in their order. The first and the last section may be a point instead.
type Loft struct {
	Sections []Ref
	Straight bool
	Effect
	// TangentStart and TangentEnd make a smooth loft leave that section along its normal, or round it off at a point.
	TangentStart, TangentEnd bool
	// Radial and Flowing are as in solid.LoftStyle.
	Radial, Flowing bool
}

// Kind implements Definition.
func (Loft) Kind() string { return "loft" }

func (l Loft) visit(v Visitor) Definition {
	v.Refs("sections", &l.Sections, AsSketch|AsPoint)
	v.Flag("straight", &l.Straight)
	if !l.Straight {
		v.Flag("tangent-start", &l.TangentStart)
		v.Flag("tangent-end", &l.TangentEnd)
	}
	v.Flag("radial", &l.Radial)
	if !l.Straight && len(l.Sections) > 2 {
		v.Flag("flowing", &l.Flowing)
	}
	l.visitEffect(v)
	return l
}

func (l Loft) style() solid.LoftStyle {
	if l.Straight {
		return solid.LoftStyle{Straight: true, Radial: l.Radial}
	}
	return solid.LoftStyle{
		TangentStart: l.TangentStart, TangentEnd: l.TangentEnd, Radial: l.Radial, Flowing: l.Flowing,
	}
}

// needsSecondFormat reports whether a loft of a part has a point, or any style but a straight one.
func (l Loft) needsSecondFormat(p *Part) bool {
	isPoint := func(section Ref) bool {
		f, _ := p.Feature(section.Feature)
		switch d := f.Definition.(type) {
		case Point:
			return true
		case Sketch:
			_, lone := lonePoint(d.Geometry)
			return lone || section.Kind != FeatureRef
		}
		return section.Kind != FeatureRef
	}
	return l.style() != solid.LoftStyle{Straight: l.Straight} || slices.ContainsFunc(l.Sections, isPoint)
}

func (l Loft) regenerate(s *step) error {
	picked, err := s.pickAll("section", l.Sections, AsSketch|AsPoint)
	if err != nil {
		return err
	}
	if len(picked) < 2 {
		return errors.New("it needs a second section: pick another sketch, or a point")
	}
	stations := make([]solid.LoftStation, len(picked))
	// Backwards, so that the first sketch has the last word on the body.
	for i, found := range slices.Backward(picked) {
		if found.Roles&AsPoint != 0 {
			stations[i].Plane = vec.World().At(found.Point)
			continue
		}
		stations[i].Plane, s.host = found.Plane, found.Outcome.host
		if stations[i].Regions, err = found.Outcome.FindRegions(nil); err != nil {
			return err
		}
	}
	return l.applied(s)(solid.LoftThrough(s.ctx, stations, l.style()))
}

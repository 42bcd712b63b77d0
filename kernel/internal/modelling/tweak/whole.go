package tweak

import (
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/vec"
)

// justPast is a share of the distance at which a point is surely past an offset.
const justPast = 1 + 10*precision.Grazing

// checkWhole refuses a solid that has closed up by leaving out a part which should be there.
func (g *regrowth) checkWhole(solid *brep.Solid) error {
	if g.keep == nil {
		if len(solid.Lumps()) < len(g.solid.Lumps()) {
			return errors.New("a part of the solid would be lost")
		} else if g.sense != nil {
			return g.sense.check(solid, marginFor(g.stars, g.changes))
		}
		return nil
	}
	for i, f := range g.solid.Faces() {
		if g.changes[i].Surface == nil {
			continue
		}
		for _, inner := range f.InteriorPoints() {
			// Past the offset, there is room only where the offset has an inside. Behind a narrow face, only a point
			// that is further off is clear of the mitres.
			for _, depth := range [...]float64{justPast, 3.3} {
				p := inner.Lerp(g.changes[i].Image(inner), depth)
				if g.lacksRoom(solid, p) && (!g.isNear(solid, p) || depth > justPast && !g.mayBeMitred(p)) {
					return geom.ErrorAt("the moved faces cannot be closed", inner)
				}
			}
		}
		if inner := f.InteriorPoint(); g.lacksWall(solid, inner.Lerp(g.changes[i].Image(inner), 0.5)) {
			return errNoWall(inner)
		}
	}
	return nil
}

func errNoWall(p vec.V3) error {
	return geom.ErrorAt("a face would get no wall, since it joins an open one", p)
}

// lacksRoom reports whether a point is clear of all the faces, and yet an offset has passed it.
func (g *regrowth) lacksRoom(offset *brep.Solid, p vec.V3) bool {
	side, sure := brep.Outside, true
	if len(offset.Faces()) > 0 {
		side, sure = offset.Classify(p, geom.Tolerance)
	}
	return sure && side != brep.OnBoundary && (side == brep.Inside) == (g.keep.distance > 0) && g.keep.isAmplyKeptBy(p)
}

// isNear reports whether a point is within two thicknesses of a solid, as a square corner is.
func (g *regrowth) isNear(s *brep.Solid, p vec.V3) bool {
	reach := 2 * math.Abs(g.keep.distance)
	return slices.ContainsFunc(s.Faces(), func(f *brep.Face) bool {
		return f.Box.Dist(p) <= reach && f.Closest(p).Dist(p) <= reach
	})
}

// mayBeMitred reports whether a point is short of both new surfaces at an edge where they part, or is at a lip.
func (g *regrowth) mayBeMitred(p vec.V3) bool {
	distance := math.Abs(g.keep.distance)
	isPast := func(fin brep.Fin) bool { return heightOver(fin.Face, p)/g.keep.distance > justPast }
	isAtLip := func(l lip) bool { return l.Dist(p) <= l.width+distance && geom.Dist(l.staying, p) <= 2*distance }
	return slices.ContainsFunc(g.keep.lips, isAtLip) || slices.ContainsFunc(g.solid.Edges(), func(e *brep.Edge) bool {
		if e.Box.Dist(p) > mostLeverage*distance {
			return false
		}
		t := e.Closest(p)
		turn := turnAt(g.stars, e, t, g.keep.distance)
		// At a corner of three faces the mitre is longer than along their edges.
		return turn > g.stars.Kink() && e.Curve.Point(t).Dist(p)*math.Cos(turn/2) <= 2*distance &&
			!slices.ContainsFunc(g.solid.Ring(e), isPast)
	})
}

// lacksWall reports whether an offset has not passed a point that is half-way to it, and out of reach of what stays.
func (g *regrowth) lacksWall(offset *brep.Solid, p vec.V3) bool {
	reach := 2 * math.Abs(g.keep.distance)
	side, sure := offset.Classify(p, geom.Tolerance)
	if !sure || side == brep.OnBoundary || (side == brep.Inside) == (g.keep.distance > 0) {
		return false
	}
	for i, f := range g.solid.Faces() {
		if !g.changes[i].isChange() && f.Closest(p).Dist(p) < reach {
			return false
		}
	}
	return true
}

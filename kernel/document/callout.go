package document

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// Callout says how holes or threads of one size are made, for a dialog or a drawing. Lengths are millimetres.
type Callout struct {
	// Feature is the Hole or the Thread.
	Feature FeatureID
	// Diameter is that of the wall. Depth is 0 for a hole that goes through, and for a thread alone.
	Diameter, Depth   float64
	Through, External bool
	// Head is Counterbored or Countersunk, where there is one. HeadAngle is in degrees.
	Head                               string
	HeadDiameter, HeadDepth, HeadAngle float64
	// Insert is the size of the heat-set insert that the hole is for, if it is, and InsertLength its usual length.
	Insert       string
	InsertLength float64
	// Thread has no pitch where there is none. A ThreadLength of 0 is the whole wall.
	Thread               ThreadSize
	ThreadLength         float64
	LeftHanded, Modelled bool
}

// Lines words the callout as a drawing does, with no sign that an ordinary font lacks.
func (c Callout) Lines(units expr.Units) (lines []string) {
	size := func(length float64) string {
		return strings.TrimSuffix(units.Show(length, expr.Length, 2), " "+units.String())
	}
	if c.Through {
		lines = append(lines, "Ø"+size(c.Diameter)+" THRU")
	} else if c.Depth > 0 {
		lines = append(lines, "Ø"+size(c.Diameter)+", "+size(c.Depth)+" DEEP")
	}
	if c.Thread.Pitch > 0 {
		line := c.Thread.Name + " " + c.Thread.Standard
		if c.Thread.Standard != UNC && c.Thread.Standard != UNF {
			line = fmt.Sprintf("M%g×%g", expr.Round(c.Thread.Diameter, 3), expr.Round(c.Thread.Pitch, 3))
		}
		if c.LeftHanded {
			line += " LH"
		}
		if c.ThreadLength > 0 {
			line += ", " + size(c.ThreadLength) + map[bool]string{false: " DEEP", true: " LONG"}[c.External]
		}
		lines = append(lines, line)
	}
	if c.Insert != "" {
		lines = append(lines, "FOR "+c.Insert+" INSERT")
	}
	switch c.Head {
	case Counterbored:
		lines = append(lines, "CBORE Ø"+size(c.HeadDiameter)+", "+size(c.HeadDepth)+" DEEP")
	case Countersunk:
		lines = append(lines, fmt.Sprintf("CSK Ø%s × %g°", size(c.HeadDiameter), expr.Round(c.HeadAngle, 2)))
	}
	return lines
}

// PlacedCallout is a callout with all the walls that it describes, as they stand in the finished part.
type PlacedCallout struct {
	Callout
	Walls []Wall
}

// Wall is the cylinder of one hole or thread.
type Wall struct {
	Body BodyID
	// Axis starts at the end that the drill or the thread enters by, and has a unit direction.
	Axis   geom.Line
	Length float64
	// Faces holds several where other features, or the thread itself, have divided it.
	Faces []solid.Face
}

// note ties a callout to the name of a wall.
type note struct {
	Callout
	wall  FaceName
	body  BodyID
	along vec.V3
}

func (s *step) note(c Callout, wall solid.Face, body BodyID, along vec.V3) {
	s.notes = append(s.notes, note{c, namesOf(wall)[0], body, along})
}

// Callout returns that of the last hole or thread that the feature made.
func (o *Outcome) Callout() (Callout, bool) {
	if len(o.notes) == 0 {
		return Callout{}, false
	}
	return o.notes[len(o.notes)-1].Callout, true
}

// Callouts returns those of the holes and threads that the part still has, with their copies. A wall that has since
// been given another diameter has none.
func (r *Result) Callouts() (all []PlacedCallout) {
	stage, notes := r.Before(0), r.notes()
	for _, body := range r.bodySet.bodies {
		if len(notes) == 0 || body.Solid.IsMesh() {
			continue
		}
		for _, face := range body.Solid.Faces() {
			cylinder, round := face.Surface().(geom.Cylinder)
			if !round {
				continue
			}
			name, n, noted := stage.noteOn(face, notes)
			if !noted || math.Abs(2*cylinder.Radius-n.Diameter) > geom.MinSize {
				continue
			}
			i := slices.IndexFunc(all, func(c PlacedCallout) bool { return c.Callout == n.Callout })
			if i < 0 {
				i, all = len(all), append(all, PlacedCallout{Callout: n.Callout})
			}
			all[i].add(face, body.ID, stage.anchorage(name, r.bodySet.moves[body.ID]).Vector(n.along))
		}
	}
	slices.SortStableFunc(all, func(a, b PlacedCallout) int { return r.places[a.Feature] - r.places[b.Feature] })
	return all
}

// notes returns the last note on each wall, with its direction in the frame in which that wall was made.
func (r *Result) notes() map[FaceName]note {
	notes := map[FaceName]note{}
	for _, o := range r.Features {
		for _, n := range o.notes {
			if o.State == OK {
				n.along = r.Before(0).anchorage(n.wall, o.after.moves[n.body]).Inverse().Vector(n.along)
				notes[n.wall] = n
			}
		}
	}
	return notes
}

// noteOn returns the note on a face, or on what that is a copy of. A copy of a feature lacks a thread that another
// feature put on it; a copy of a body has it.
func (s Stage) noteOn(face solid.Face, notes map[FaceName]note) (FaceName, note, bool) {
	for _, own := range namesOf(face) {
		whole := true
		for name, copied := own, true; copied; name, _, copied = s.original(name) {
			if n, noted := notes[name]; noted && (whole || n.Feature == name.Feature) {
				return own, n, true
			} else if o := s.outcome(name.Feature); o != nil {
				whole = whole && slices.ContainsFunc(References(*o.definition), func(r Ref) bool {
					return r.Kind == BodyRef
				})
			}
		}
	}
	return FaceName{}, note{}, false
}

// add joins a face to the wall on its axis that it has a name in common with, or begins one.
func (c *PlacedCallout) add(face solid.Face, body BodyID, along vec.V3) {
	b := boreOf(face)
	i := slices.IndexFunc(c.Walls, func(w Wall) bool {
		return w.Body == body && len(common(namesOf(w.Faces[0]), namesOf(face))) > 0 &&
			b.frame.Local(w.Axis.Origin).V2().Len() < sameVertex
	})
	if i < 0 {
		i, c.Walls = len(c.Walls), append(c.Walls, Wall{Body: body})
	}
	w := &c.Walls[i]
	if len(w.Faces) > 0 {
		from, to := w.Axis.Origin.Dot(b.frame.Z), w.Axis.Point(w.Length).Dot(b.frame.Z)
		b.span = vec.Span(min(b.span.Lo, from, to), max(b.span.Hi, from, to))
	}
	start := 0
	if along.Dot(b.frame.Z) < 0 {
		start = 1
	}
	w.Axis.Origin, w.Axis.Direction = b.end(start)
	w.Length, w.Faces = b.span.Len(), append(w.Faces, face)
}

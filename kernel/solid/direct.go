package solid

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/internal/modelling/tweak"
	"github.com/margay-cad/margay/kernel/vec"
)

// OffsetFaces moves faces along their normals: outward, which adds material, for a positive distance. Their neighbours
// follow, the rounds beside them are made anew, and all keep their names.
func OffsetFaces(ctx context.Context, s *Solid, faces []Face, distance float64) (*Solid, error) {
	if err := checkSize("an offset", math.Abs(distance)); err != nil {
		return nil, err
	}
	return s.edited(faces, func(own *brep.Solid, places []int) (*brep.Solid, error) {
		build := remodel.Sized(func(ctx context.Context, share float64) (*brep.Solid, error) {
			return tweak.OffsetFaces(ctx, own, places, share*distance)
		})
		return build.OrLargest(ctx, remodel.Request{What: "an offset of", Size: distance, Unit: " mm"})
	})
}

// MoveFaces is OffsetFaces for a rigid motion.
func MoveFaces(ctx context.Context, s *Solid, faces []Face, motion vec.Transform) (*Solid, error) {
	if !motion.IsIsometry() || motion.Det() < 0 || !(motion.Offset.MaxAbs() <= 4*geom.MaxCoordinate) {
		return nil, errors.New("faces can only be moved and turned, by finite amounts within model space")
	}
	return s.edited(faces, func(own *brep.Solid, places []int) (*brep.Solid, error) {
		return tweak.MoveFaces(ctx, own, places, motion)
	})
}

// RaiseFace moves a flat face outward, or inward for a negative distance, on straight walls that stand on its edges.
// It is a pad without a boolean, so the walls must be clear of all other faces. The face gets the name end, and each
// wall one after the face beyond its edge.
func RaiseFace(
	ctx context.Context, s *Solid, face Face, distance float64, end Name, side func(beyond Face) Name,
) (*Solid, error) {
	if err := checkSize("a height", math.Abs(distance)); err != nil {
		return nil, err
	} else if _, flat := face.Plane(); !flat {
		return nil, geom.ErrorAt("the face is not flat", face.InteriorPoint())
	}
	return s.edited([]Face{face}, func(own *brep.Solid, places []int) (*brep.Solid, error) {
		return tweak.Raise(ctx, own, places[0], distance, brep.Name(end), func(e *brep.Edge) brep.Name {
			return brep.Name(side(s.beyond(face, e)))
		})
	})
}

// beyond returns the other face at an edge of one.
func (s *Solid) beyond(face Face, e *brep.Edge) Face {
	return append(slices.DeleteFunc(s.FacesAt(Edge{e}), func(f Face) bool { return f == face }), face)[0]
}

// ResizeRounds makes rounds again with another radius, between the same faces. Each takes the rest of its chain along.
func ResizeRounds(ctx context.Context, s *Solid, faces []Face, radius float64) (*Solid, error) {
	if err := checkSize("a radius", radius); err != nil {
		return nil, err
	}
	return s.edited(faces, func(own *brep.Solid, places []int) (*brep.Solid, error) {
		return tweak.ResizeRounds(ctx, own, places, radius)
	})
}

// DeleteFaces takes out faces, such as those of a round, a hole or a boss. Their neighbours grow to close the gap.
// A piece of a round that cannot go alone takes the rest along. Where the faces are all those of some lumps, these
// go.
func DeleteFaces(ctx context.Context, s *Solid, faces []Face) (*Solid, error) {
	if rest, ok := s.withoutLumps(faces); ok {
		return Union(ctx, rest...)
	}
	return s.edited(faces, func(own *brep.Solid, places []int) (*brep.Solid, error) {
		return tweak.Delete(ctx, own, places)
	})
}

// withoutLumps returns the lumps that are left without some faces, if those are just the faces of the others.
func (s *Solid) withoutLumps(faces []Face) (rest []*Solid, ok bool) {
	if len(s.Members()) != 1 || s.IsMesh() {
		return nil, false
	}
	gone := 0
	for _, lump := range s.Lumps() {
		if own := lump.Faces(); slices.ContainsFunc(own, func(f Face) bool { return !slices.Contains(faces, f) }) {
			rest = append(rest, lump)
		} else {
			gone += len(own)
		}
	}
	return rest, len(rest) > 0 && gone > 0 && gone == len(faces)
}

// edited changes some faces of a solid, or of one member of a group.
func (s *Solid) edited(faces []Face, edit func(*brep.Solid, []int) (*brep.Solid, error)) (_ *Solid, err error) {
	defer fault.Contain(&err)
	if len(faces) == 0 {
		return nil, errors.New("at least one face is needed")
	}
	if member, ok := s.memberWith(func(m *Solid) bool { return slices.Contains(m.Faces(), faces[0]) }); ok {
		changed, err := member.edited(faces, edit)
		return s.replaced(member, changed, err)
	}
	places, err := s.placesOf(faces)
	if err != nil {
		return nil, err
	}
	changed, err := edit(s.topology(), places)
	if err != nil {
		return nil, err
	}
	return inModelSpace(changed)
}

package tweak

import (
	"context"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/intersect/section"
	"github.com/margay-cad/margay/kernel/internal/modelling/blend"
	"github.com/margay-cad/margay/kernel/internal/modelling/boolean"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
)

// Wall describes a shell.
type Wall struct {
	// Thickness is positive for a wall inside the faces, and negative for one outside.
	Thickness float64
	// Open tells the faces that get no wall.
	Open func(*brep.Face) bool
	// Rounded keeps the wall as thick around the edges where it would have a corner.
	Rounded bool
	// Name has the feature and the role of the new faces.
	Name brep.Name
}

// Shell returns the wall.
func Shell(ctx context.Context, s *brep.Solid, wall Wall) (*brep.Solid, error) {
	solid, obstacle := wall.upToOpenFaces(ctx, s)
	if isFinal(ctx, obstacle) || !slices.ContainsFunc(s.Faces(), wall.Open) {
		return solid, obstacle
	}
	if solid, err := wall.cutOpen(ctx, s); isFinal(ctx, err) {
		return solid, err
	}
	return nil, obstacle
}

// upToOpenFaces carries the walls on until they meet the surfaces of the open faces.
func (wall Wall) upToOpenFaces(ctx context.Context, s *brep.Solid) (*brep.Solid, error) {
	offset, err := offsetOfSolid(ctx, s, -wall.Thickness, wall.Open, thoroughAttempts)
	if err != nil {
		return nil, err
	}
	if err := wall.checkOpened(s, offset); err != nil {
		return nil, err
	}
	return wall.between(ctx, s, wall.named(offset))
}

// checkOpened refuses an offset that has nothing left of any open face, so that the shell would be closed.
func (wall Wall) checkOpened(s, offset *brep.Solid) (err error) {
	for _, open := range s.Faces() {
		if !wall.Open(open) {
			continue
		}
		for _, f := range offset.Faces() {
			if f.Box.Overlaps(open.Box) && section.Coincide(f.Trim, open.Trim, geom.MinSize) {
				return nil
			}
		}
		err = errNoOpening(open)
	}
	return err
}

func errNoOpening(open *brep.Face) error {
	return geom.ErrorAt("the walls would cover the open face", open.InteriorPoint())
}

// cutOpen makes a closed shell, and cuts the wall out straight behind each open face. The walls then need not reach
// that face, which they cannot where it ends at a step that is lower than they are thick.
func (wall Wall) cutOpen(ctx context.Context, s *brep.Solid) (*brep.Solid, error) {
	closed := wall
	closed.Open = func(*brep.Face) bool { return false }
	offset, err := offsetOfSolid(ctx, s, -wall.Thickness, closed.Open, briefAttempts)
	if err != nil {
		return nil, err
	}
	solid, err := closed.between(ctx, s, wall.named(offset))
	if err != nil {
		return nil, err
	}
	for _, open := range s.Faces() {
		if !wall.Open(open) {
			continue
		}
		plugs, err := wall.plugsOf(ctx, open, offset)
		if err != nil {
			return nil, err
		}
		for _, plug := range plugs {
			if err := wall.checkCovered(ctx, s, plug); err != nil {
				return nil, err
			}
			if solid, err = boolean.Combine(ctx, boolean.Subtract, solid, wall.named(plug)); err != nil {
				return nil, err
			}
		}
	}
	return solid, nil
}

// plugsOf returns the pieces of a closed shell's wall that stand on the offset of a face.
func (wall Wall) plugsOf(ctx context.Context, open *brep.Face, offset *brep.Solid) (plugs []*brep.Solid, err error) {
	for _, f := range offset.Faces() {
		p := f.InteriorPoint()
		back := p.AddScaled(f.NormalAt(p), wall.Thickness)
		if !slices.Equal(f.Names, open.Names) || geom.Dist(open.Surface, back) > geom.MinSize ||
			open.Closest(back).Dist(back) > usualRoom*math.Abs(wall.Thickness) {
			continue
		}
		base := &brep.Face{Trim: f.Trim, Reversed: f.Reversed != (wall.Thickness < 0)}
		plug, err := Thicken(ctx, base, math.Abs(wall.Thickness))
		if err != nil {
			return nil, err
		}
		for _, side := range plug.Faces() {
			side.Names[0].Feature = remodel.Describe(&remodel.Face{Names: open.Names})
		}
		plugs = append(plugs, plug)
	}
	if len(plugs) == 0 {
		return nil, errNoOpening(open)
	}
	return plugs, nil
}

// checkCovered refuses a plug that comes out through a closed face.
func (wall Wall) checkCovered(ctx context.Context, s, plug *brep.Solid) error {
	for _, side := range plug.Faces() {
		for _, f := range s.Faces() {
			if wall.Open(f) || !f.Box.Overlaps(side.Box) || !section.Coincide(f.Trim, side.Trim, geom.Tolerance) {
				continue
			}
			common, err := boolean.Share(ctx, f.Trim, side.Trim)
			if err != nil {
				return err
			}
			if len(common.Areas) > 0 {
				return errNoWall(common.Areas[0].InteriorPoint())
			}
		}
	}
	return nil
}

// named returns a solid whose faces are the wall's, each after the one that it comes from.
func (wall Wall) named(s *brep.Solid) *brep.Solid {
	faces := make([]*brep.Face, len(s.Faces()))
	for i, f := range s.Faces() {
		name := wall.Name
		name.Element = remodel.Describe(&remodel.Face{Names: f.Names})
		faces[i] = &brep.Face{Trim: f.Trim, Reversed: f.Reversed, Names: []brep.Name{name}}
	}
	return brep.NewSolid(faces)
}

// between returns what lies between a solid and its offset.
func (wall Wall) between(ctx context.Context, s, offset *brep.Solid) (_ *brep.Solid, err error) {
	if wall.Rounded {
		if offset, err = wall.roundCorners(ctx, s, offset); err != nil {
			return nil, err
		}
	}
	if wall.Thickness > 0 {
		return boolean.Combine(ctx, boolean.Subtract, s, offset)
	}
	return boolean.Combine(ctx, boolean.Subtract, offset, s)
}

// roundCorners fillets the edges of an offset that are further from the solid than its faces. A ball as large as the
// thickness then rolls with its centre on the solid's own edge.
func (wall Wall) roundCorners(ctx context.Context, s, offset *brep.Solid) (*brep.Solid, error) {
	staying := map[*brep.Face]bool{}
	for _, f := range offset.Faces() {
		for _, own := range s.Faces() {
			staying[f] = staying[f] ||
				wall.Open(own) && f.Names[0].Element == remodel.Describe(&remodel.Face{Names: own.Names})
		}
	}
	stars := remodel.NewStars(offset)
	var uses []brep.Use
	for _, e := range offset.Edges() {
		ring := offset.Ring(e)
		isConvex := stars.Sine(e, e.Range.At(precision.OffMiddle)) > 0
		if !staying[ring[0].Face] && !staying[ring[1].Face] && !stars.IsSmooth(e) && isConvex == (wall.Thickness < 0) {
			uses = append(uses, brep.Use{Edge: e})
		}
	}
	if len(uses) == 0 {
		return offset, nil
	}
	plan, err := blend.NewPlan(offset, uses, wall.Name)
	if err != nil {
		return nil, err
	}
	return plan.Apply(ctx, blend.Shape{Radius: math.Abs(wall.Thickness)})
}

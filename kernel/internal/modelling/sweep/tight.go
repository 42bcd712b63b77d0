package sweep

import (
	"context"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/boolean"
	"github.com/margay-cad/margay/kernel/internal/sketching/planar"
	"github.com/margay-cad/margay/kernel/vec"
)

// isTight reports whether the leg is an arc whose axis passes through the profile.
func (l *leg) isTight(regions []planar.Region) bool {
	point, direction, ok := l.axis()
	if !ok {
		return false
	}
	_, _, err := sideOfAxis(regions, point.V2().V3(), direction.V2().Unit().V3())
	return err != nil
}

// isSmooth reports whether a path has no corner to speak of.
func isSmooth(legs []*leg, closed bool) bool {
	const kink = 10 * geom.SmoothAngle // it leaves a crack that a boolean closes
	for i, to := range legs {
		if (i > 0 || closed) && bendBetween(legs[(i+len(legs)-1)%len(legs)], to).angle > kink {
			return false
		}
	}
	return true
}

// overlapping sweeps each leg by itself and fuses them, so that they may run into each other inside a tight bend.
func overlapping(ctx context.Context, regions []planar.Region, legs []*leg) (whole *brep.Solid, err error) {
	for _, l := range legs {
		own := regions
		if l.isTight(regions) {
			if own, err = l.outside(ctx, regions); err != nil {
				return nil, err
			}
		}
		piece, err := l.sweep(ctx, own)
		if err == nil && whole != nil {
			piece, err = boolean.Combine(ctx, boolean.Union, whole, piece)
		}
		if err != nil {
			return nil, err
		}
		whole = piece
	}
	return whole, nil
}

// outside returns the part of the profile that is on the same side of an arc's axis as the arc.
func (l *leg) outside(ctx context.Context, regions []planar.Region) ([]planar.Region, error) {
	point, direction, _ := l.axis() // it is an arc
	inward := point.Sub(l.placed(l.Range.Lo).Local(l.Start())).Reject(direction).V2().V3()
	slab := Extrude(regions, vec.World(), vec.XYZ(0, 0, -1))
	for _, f := range slab.Faces() {
		if f.Names[0].Role == RoleStart {
			f.Names = []brep.Name{{Role: RoleSection}}
		}
	}
	beyond := HalfSpace(vec.NewFrame(point, inward, direction), slab.Box())
	cut, err := boolean.Combine(ctx, boolean.Subtract, slab, beyond)
	if err != nil {
		return nil, err
	}
	return sectionOf(cut, vec.World())
}

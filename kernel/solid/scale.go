package solid

import (
	"context"
	"errors"
	"fmt"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/vec"
)

// Scale returns a solid stretched from a centre, by a factor along each axis. Where those are equal, every surface
// keeps its kind. Otherwise cylinders become elliptic, and other round faces free-form.
func Scale(ctx context.Context, s *Solid, centre, factors vec.V3) (_ *Solid, err error) {
	defer fault.Contain(&err)
	least := min(factors.X, factors.Y, factors.Z)
	if !(least > 0 && factors.MaxAbs() <= geom.MaxCoordinate) {
		return nil, errors.New("a scale must be more than 0")
	}
	stretch := vec.Scaling(factors.X, factors.Y, factors.Z)
	scaled, err := s.eachMember(func(b *body.Body) (*Solid, error) {
		if err := checkSize("a scaled body", least*b.Box().Diagonal()); err != nil {
			return nil, err
		} else if b.HasMesh() {
			return placedInModelSpace(b.Placed(stretch))
		}
		image := b.Topology().Scaled(factors)
		if err := image.Check(ctx); err != nil {
			return nil, fmt.Errorf("the body cannot take this scale: %w", err)
		}
		return inModelSpace(image)
	})
	if err != nil {
		return nil, err
	}
	return scaled.Transformed(vec.Translation(centre.Sub(stretch.Point(centre))))
}

package heal

import (
	"context"

	"github.com/margay-cad/margay/kernel/internal/modelling/untangle"
)

// Described returns the solid that some faces bound, with the halves of its round faces merged if they allow it.
// Healing changes faces, so they are asked for again where that fails.
func Described(ctx context.Context, describe func() ([]*Face, error)) (Mended, error) {
	faces, err := describe()
	if err != nil {
		return Mended{}, err
	}
	merged := Merged(faces)
	solid, err := Solid(ctx, merged)
	if err == nil || len(merged) == len(faces) {
		return solid, err
	}
	if faces, err = describe(); err != nil {
		return Mended{}, err
	}
	return Solid(ctx, faces)
}

// Sound returns the solid united with itself if it passes through itself. The error is a flaw that this cannot mend.
func (m Mended) Sound(ctx context.Context) (Mended, error) {
	sound, err := untangle.Solid(ctx, m.Solid)
	m.Solid, m.Untangled = sound, sound != m.Solid
	return m, err
}

package document

import (
	"context"
	"errors"

	"github.com/margay-cad/margay/kernel/solid"
)

func union(_ context.Context, body, tool *solid.Solid) (*solid.Solid, error) {
	if body.IsEmpty() {
		return tool, nil
	}
	return nil, errors.New("adding to a body is not available yet")
}

func subtract(context.Context, *solid.Solid, *solid.Solid) (*solid.Solid, error) {
	return nil, errors.New("cutting a body is not available yet")
}

package analysis

import (
	"context"

	"github.com/margay-cad/margay/kernel/internal/analysing/elastic"
)

// CanGoFurther reports whether an answer has not settled within the usual limits, and finer meshes can be tried.
func (r Result) CanGoFurther() bool {
	return r.Statics != nil && r.Statics.solution.CanGoFurther() ||
		r.Vibrations != nil && r.Vibrations.solution.CanGoFurther()
}

// Further refines the answers that CanGoFurther, which may take minutes and gigabytes. each, unless it is nil, is given
// each result on the way to the last.
func (r Result) Further(ctx context.Context, each func(Result)) (_ Result, err error) {
	if r.Statics != nil {
		r, err = r.further(ctx, r.Statics.solution, r.withStatics, each)
	}
	if err == nil && r.Vibrations != nil {
		r, err = r.further(ctx, r.Vibrations.solution, r.withVibrations, each)
	}
	return r, err
}

func (r Result) further(
	ctx context.Context, s *elastic.Solution, with func(*elastic.Solution) Result, each func(Result),
) (Result, error) {
	if !s.CanGoFurther() {
		return r, nil
	}
	found, err := s.Further(ctx, func(found *elastic.Solution) {
		if each != nil {
			each(with(found))
		}
	})
	if err != nil {
		return Result{}, err
	}
	return with(found), nil
}

package sketch

import (
	"slices"

	"github.com/margay-cad/margay/kernel/vec"
)

// Shape lists what an operation has added.
type Shape struct{ Points, Curves, Constraints []ID }

// builder adds many things to a sketch. Its first error sticks.
type builder struct {
	*Sketch
	made Shape
	err  error
}

// build adds all that draw does, or nothing.
func (s *Sketch) build(draw func(*builder)) (Shape, error) {
	b := &builder{Sketch: s}
	if _, err := s.grow(func() (ID, error) { draw(b); return 0, b.err }); err != nil {
		return Shape{}, err
	}
	return b.made, nil
}

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *builder) point(at vec.V2) ID {
	b.fail(checkPosition(at))
	id := b.AddPoint(at)
	b.made.Points = append(b.made.Points, id)
	return id
}

func (b *builder) curve(id ID, err error) ID {
	b.fail(err)
	b.made.Curves = append(b.made.Curves, id)
	return id
}

func (b *builder) line(from, to ID) ID { return b.curve(b.AddLine(from, to)) }

func (b *builder) arc(center, from, to ID) ID { return b.curve(b.AddArc(center, from, to)) }

func (b *builder) construction(id ID) ID {
	b.SetConstruction(true, id)
	return id
}

// ring joins points by lines, and the last to the first.
func (b *builder) ring(corners ...ID) []ID {
	sides := make([]ID, len(corners))
	for i, corner := range corners {
		sides[i] = b.line(corner, corners[(i+1)%len(corners)])
	}
	return sides
}

func (b *builder) rule(kind Relation, on ...ID) {
	id, err := b.Constrain(kind, on...)
	b.fail(err)
	b.made.Constraints = append(b.made.Constraints, id)
}

// smooth makes each curve tangent to the next.
func (b *builder) smooth(curves ...ID) {
	for i := 1; i < len(curves); i++ {
		b.rule(Tangent, curves[i-1], curves[i])
	}
}

// withoutRedundant deletes those constraints of a shape that the rest of the sketch implies.
func (s *Sketch) withoutRedundant(made Shape) Shape {
	gone := map[ID]bool{}
	for _, id := range idsOf(s.compile().Analyse().Redundant) {
		gone[id] = slices.Contains(made.Constraints, id)
	}
	s.remove(gone)
	made.Constraints = slices.DeleteFunc(made.Constraints, func(id ID) bool { return gone[id] })
	return made
}

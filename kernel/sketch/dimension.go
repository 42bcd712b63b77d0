package sketch

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/vec"
)

func (s *Sketch) dimension(id ID) (*Constraint, error) {
	if c := s.constraint(id); c != nil && c.Kind.IsDimension() {
		return c, nil
	}
	return nil, errors.New("this is not a dimension of the sketch")
}

func (s *Sketch) checkValue(c *Constraint, value float64) error {
	mayVanish := c.Kind == Distance || c.Kind == HorizontalDistance || c.Kind == VerticalDistance
	switch {
	case c.Kind == Angle && s.element(c.On[0]).Kind == Arc && !(value > 0 && value < 360):
		return errors.New("the angle of an arc must lie between 0° and 360°")
	case c.Kind == Angle && !(value >= 0 && value <= 360):
		return errors.New("the angle must be from 0° to 360°")
	case c.Kind == Angle, mayVanish && value == 0:
		return nil
	case mayVanish && value < 0:
		return errors.New("a distance cannot be negative")
	case !(value >= geom.MinSize && value <= geom.MaxCoordinate):
		return fmt.Errorf("the %v must be from %.5f to %.0f mm", c.Kind, geom.MinSize, geom.MaxCoordinate)
	}
	return nil
}

// SetValue makes a dimension drive the sketch with a value, which holds once the sketch is solved.
func (s *Sketch) SetValue(id ID, value float64) error {
	c, err := s.dimension(id)
	if err == nil {
		err = s.checkValue(c, value)
	}
	if err == nil {
		c.Value, c.Formula, c.Reference = value, "", false
	}
	return err
}

// SetFormula is like SetValue for the text of a number field. The text is kept unless it is a plain number.
func (s *Sketch) SetFormula(id ID, text string, names expr.Lookup) error {
	c, err := s.dimension(id)
	if err != nil {
		return err
	}
	value, err := evaluate(text, c.Kind.Quantity(), names)
	if err == nil {
		err = s.SetValue(id, value)
	}
	text = strings.TrimSpace(text)
	if err == nil && text != expr.Format(value, c.Kind.Quantity()) && text != strconv.FormatFloat(value, 'f', -1, 64) {
		c.Formula = text
	}
	return err
}

// evaluate takes the form "name = formula" too, which a document turns into a parameter.
func evaluate(text string, kind expr.Kind, names expr.Lookup) (float64, error) {
	_, formula := expr.Assignment(text)
	return expr.Eval(formula, kind, names)
}

// Evaluate gives each dimension that has a formula, and each stamp, the value that it has now. A failure changes
// nothing.
func (s *Sketch) Evaluate(names expr.Lookup) error {
	return s.edit(func() error {
		for i := range s.constraints {
			c := &s.constraints[i]
			if c.Formula == "" {
				continue
			}
			value, err := evaluate(c.Formula, c.Kind.Quantity(), names)
			if err == nil {
				err = s.checkValue(c, value)
			}
			if err != nil {
				return fmt.Errorf("the %v %q: %w", c.Kind, c.Formula, err)
			}
			c.Value = value
		}
		for i, t := range s.stamps {
			var err error
			if s.stamps[i], err = t.evaluated(names); err != nil {
				return err
			}
		}
		return nil
	})
}

// RewriteFormulas replaces the text of each formula with other text of the same value.
func (s *Sketch) RewriteFormulas(rewrite func(string) string) {
	s.RewriteQuantities(func(formula string, _ expr.Kind) string { return rewrite(formula) })
}

// RewriteQuantities is RewriteFormulas with what each formula measures.
func (s *Sketch) RewriteQuantities(rewrite func(string, expr.Kind) string) {
	for i, t := range s.stamps {
		s.stamps[i] = t.rewritten(rewrite)
	}
	for i := range s.constraints {
		if c := &s.constraints[i]; c.Formula != "" {
			c.Formula = rewrite(c.Formula, c.Kind.Quantity())
		}
	}
}

// SetReference makes a dimension only measure, or drive again.
func (s *Sketch) SetReference(id ID, on bool) {
	if c, err := s.dimension(id); err == nil && c.Reference != on {
		c.Reference, c.Formula = on, ""
		s.orient(c)
	}
}

func (s *Sketch) measureReferences() {
	for i := range s.constraints {
		if c := &s.constraints[i]; c.Reference {
			s.orient(c)
		}
	}
}

// orient records which solution of a constraint is drawn, and measures a dimension.
//
//   - A distance or an angle is flipped where it measures negative.
//   - An angle is opposed where it is taken to the second line's backward direction.
//   - A tangent circle is flipped where it lies right of the line. Two circles are opposed where one holds the
//     other, and then flipped where that is the second.
//   - Symmetric lines are flipped where the start of one faces the end of the other.
//   - A half-axis is flipped where an ellipse's second axis is the longer one.
func (s *Sketch) orient(c *Constraint) {
	if !c.Kind.IsDimension() && c.Kind != Tangent && c.Kind != Symmetric {
		return
	}
	m := s.newModel()
	a, b := s.element(c.On[0]), s.element(c.On[len(c.On)-1])
	switch form := s.formOf(c.On); {
	case c.Kind == Tangent && form == "LR":
		c.flipped = m.Value(m.offset(m.center(b), a)) < 0
	case c.Kind == Tangent && form == "RR":
		apart, ra, rb := s.At(a.Points[0]).Dist(s.At(b.Points[0])), s.radiusOf(a), s.radiusOf(b)
		c.opposed, c.flipped = apart < max(ra, rb), apart < max(ra, rb) && ra < rb
	case c.Kind == Symmetric && form == "LLL":
		mirror, other := s.reflection(b), s.element(c.On[1])
		miss := func(i, j int) float64 { return mirror.Point(s.At(a.Points[i]).V3()).V2().Dist(s.At(other.Points[j])) }
		c.flipped = miss(0, 1)+miss(1, 0) < miss(0, 0)+miss(1, 1)
	case c.Kind == SemiMajor || c.Kind == SemiMinor:
		c.flipped = a.Radius > s.At(a.Points[0]).Dist(s.At(a.Points[1]))
		c.Value = m.Value(m.measure(c))
	case c.Kind.IsDimension():
		c.flipped, c.Value = false, 0
		value := m.Value(m.measure(c))
		if !math.IsNaN(value) {
			c.flipped, c.Value = value < 0, math.Abs(value)
		}
	}
}

func (s *Sketch) reflection(line *Element) vec.Transform {
	a, b := s.At(line.Points[0]), s.At(line.Points[1])
	return vec.Reflection(a.V3(), b.Sub(a).Perp().Unit().V3())
}

// Supplement makes an angle between lines measure the other of the two angles that they make.
func (s *Sketch) Supplement(id ID) {
	if c := s.constraint(id); c != nil && c.Kind == Angle && s.element(c.On[0]).Kind != Arc {
		c.opposed, c.Formula = !c.opposed, ""
		s.orient(c)
	}
}

// SuggestDimension returns the dimension that is most likely meant for a selection, with its label at the cursor.
func (s *Sketch) SuggestDimension(selection []ID, cursor vec.V2) (Relation, bool) {
	_, on, _ := s.match(Distance, selection)
	if len(on) == 0 || len(on) > 2 || s.formOf(on) == "" {
		return 0, false
	}
	a, b := s.element(on[0]), s.element(on[len(on)-1])
	switch s.formOf(on) {
	case "L":
		if a.Kind == Axis {
			return Angle, a.ID > 0
		}
		return alongAxis(s.At(a.Points[0]), s.At(a.Points[1]), cursor, Length), true
	case "PP", "PR", "RR":
		return alongAxis(s.centerOf(a), s.centerOf(b), cursor, Distance), true
	case "PL", "LR":
		return Distance, true
	case "LL":
		if math.Abs(s.directionOf(a).Cross(s.directionOf(b))) < geom.SmoothAngle {
			return Distance, true
		}
		return Angle, true
	case "R":
		if a.Kind == Circle {
			return Diameter, true
		}
		return Radius, true
	case "E":
		axis, toward := s.At(a.Points[1]).Sub(s.centerOf(a)), cursor.Sub(s.centerOf(a))
		if (math.Abs(axis.Dot(toward)) > math.Abs(axis.Cross(toward))) == (axis.Len() >= a.Radius) {
			return SemiMajor, true
		}
		return SemiMinor, true
	}
	return 0, false
}

// alongAxis chooses the horizontal distance for a cursor above or below two points, and the vertical one for a
// cursor to their side. Anywhere else, and where the points are in line with an axis, it chooses the direct one.
func alongAxis(a, b, cursor vec.V2, direct Relation) Relation {
	x, y := vec.Span(a.X, b.X), vec.Span(a.Y, b.Y)
	switch {
	case min(x.Len(), y.Len()) < geom.MinSize || x.Contains(cursor.X) == y.Contains(cursor.Y):
		return direct
	case x.Contains(cursor.X):
		return HorizontalDistance
	}
	return VerticalDistance
}

// centerOf returns the position of a point, or the first point of a curve.
func (s *Sketch) centerOf(e *Element) vec.V2 {
	if e.Kind == Point {
		return e.At
	}
	return s.At(e.Points[0])
}

// directionOf returns the unit direction of a line, or of an ellipse's first axis.
func (s *Sketch) directionOf(e *Element) vec.V2 {
	return s.At(e.Points[1]).Sub(s.At(e.Points[0])).Unit()
}

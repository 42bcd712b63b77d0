package sketcher

import (
	"cmp"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// glyph is one symbol of a constraint, as it appears.
type glyph struct {
	constraint sketch.Constraint
	at         vec.V2
}

// callout is a dimension as it appears.
type callout struct {
	constraint sketch.Constraint
	label      ui.Label
	drawing    sketch.Drawing
}

func valueOf(c sketch.Constraint, units expr.Units) string {
	return strings.TrimSuffix(units.Show(c.Value, c.Kind.Quantity(), 3), " "+units.String())
}

func (e *Editor) callout(s *sketch.Sketch, c sketch.Constraint) callout {
	drawing, _ := s.Layout(c.ID)
	text := valueOf(c, e.host.Units)
	switch c.Kind {
	case sketch.Radius:
		text = "R" + text
	case sketch.Diameter:
		text = "Ø" + text
	}
	if c.Reference {
		text = "(" + text + ")"
	} else {
		text = Caption(text, c.Formula)
	}
	return callout{c, ui.Label{Text: text, At: e.project(drawing.Text), Backing: ui.Paper}, drawing}
}

// annotations lays out the labels and glyphs that show.
func (e *Editor) annotations() *picture {
	p := e.look()
	crowded, allGlyphs := len(p.points) > crowdOfPoints, e.host.Options.glyphs
	var inPlay []sketch.ID
	if crowded || !allGlyphs {
		inPlay = slices.Concat([]sketch.ID{0}, e.result.Conflicting, e.selection[:min(len(e.selection), 20)])
		if _, isConstraint := e.shown.Constraint(e.hover); isConstraint {
			inPlay = append(inPlay, e.hover)
		}
	}
	if p.annotated && slices.Equal(inPlay, p.inPlay) {
		return p
	}
	p.annotated, p.inPlay, p.glyphs, p.callouts = true, inPlay, nil, nil
	marked := map[sketch.ID]bool{}
	for _, id := range inPlay {
		marked[id] = true
	}
	var spots []glyph
	for _, c := range e.shown.Constraints() {
		switch asked := marked[c.ID] || slices.ContainsFunc(c.On, func(id sketch.ID) bool { return marked[id] }); {
		case !asked && crowded:
		case c.Kind.IsDimension():
			p.callouts = append(p.callouts, e.callout(e.shown, c))
		case asked || allGlyphs:
			spots = e.appendGlyphs(spots, c, marked[c.ID] || slices.Contains(e.result.Conflicting, c.ID))
		}
	}
	p.glyphs = e.spread(spots)
	return p
}

// appendGlyphs leaves out a glyph that would only repeat one on the same curve, as along a chain of equal sides,
// unless all are wanted. Every constraint keeps at least one.
func (e *Editor) appendGlyphs(spots []glyph, c sketch.Constraint, all bool) []glyph {
	drawing, _ := e.shown.Layout(c.ID)
	before := len(spots)
	for i, spot := range drawing.Glyphs {
		at := e.project(spot)
		repeats := slices.ContainsFunc(spots[max(0, before-crowdOfPoints):], func(g glyph) bool {
			return g.at == at && g.constraint.Kind == c.Kind
		})
		if all || !repeats || i == len(drawing.Glyphs)-1 && len(spots) == before {
			spots = append(spots, glyph{c, at})
		}
	}
	return spots
}

// spread moves the glyphs that are in view off their curves, the dimensions and each other.
func (e *Editor) spread(spots []glyph) []glyph {
	p, taken := e.look(), crowd{}
	for _, c := range p.callouts {
		taken[cellOf(c.label.At)] = c.label.At
		for _, arrow := range c.drawing.Arrows {
			if c.constraint.Kind == sketch.Radius || c.constraint.Kind == sketch.Diameter {
				taken[cellOf(e.project(arrow.Tip))] = e.project(arrow.Tip)
			}
		}
	}
	box := vec.EmptyBox2()
	for _, point := range p.points {
		box = box.With(point.at)
	}
	middle := box.Center()
	if len(p.points) == 0 {
		middle = p.camera.Size.Scale(0.5)
	}
	spots = slices.DeleteFunc(spots, func(g glyph) bool { return !(vec.Box2{Max: p.camera.Size}).Contains(g.at) })
	for i, g := range spots {
		along, toward := e.beside(g.constraint, g.at, middle)
		aside := along.Perp().Scale(math.Copysign(15, along.Perp().Dot(toward)))
		spots[i].at = taken.claim(g.at, aside, along.Scale((ui.BadgeSize+2)/along.V3().MaxAbs()))
	}
	return spots
}

// beside returns the direction on screen of a constraint's curve at a position, and the side for its glyph:
// the outside of a bend, and the inside of the sketch, where there are fewer dimensions.
func (e *Editor) beside(c sketch.Constraint, at, middle vec.V2) (along, toward vec.V2) {
	p, _ := e.host.Camera().OnPlane(e.host.Plane, at)
	along, toward = vec.XY(1, 1).Unit(), middle.Sub(at)
	for _, id := range c.On {
		if segment, ok := e.shown.Segment(id); ok && id > 0 && segment.Dist(p.V3()) < e.scale() {
			_, tangent, bend := segment.Curve.Jet(segment.Closest(p.V3()))
			onScreen := func(v vec.V3) vec.V2 { return e.project(p.AddScaled(v.V2().Unit(), e.scale())).Sub(at) }
			if along = direction(onScreen(tangent)); bend != (vec.V3{}) {
				toward = onScreen(bend.Neg())
			}
		}
	}
	return along, toward
}

// crowd remembers where glyphs are, by cells of a glyph's size.
type crowd map[image.Point]vec.V2

func cellOf(at vec.V2) image.Point {
	return image.Pt(int(math.Floor(at.X/ui.BadgeSize)), int(math.Floor(at.Y/ui.BadgeSize)))
}

// claim returns the free place nearest a spot: aside from it, a step or two along, or on its other side.
func (c crowd) claim(spot, aside, step vec.V2) vec.V2 {
	for _, place := range [][2]float64{{1, 0}, {1, 1}, {1, -1}, {-1, 0}, {-1, 1}, {-1, -1}, {1, 2}, {1, -2}, {2.4, 0}} {
		at, free := spot.AddScaled(aside, place[0]).AddScaled(step, place[1]), true
		for i := range 9 {
			other, there := c[cellOf(at).Add(image.Pt(i%3-1, i/3-1))]
			free = free && (!there || other.Sub(at).V3().MaxAbs() > ui.BadgeSize)
		}
		if free {
			c[cellOf(at)] = at
			return at
		}
	}
	return spot.Add(aside)
}

// annotationAt returns the constraint whose label or glyph is at a position, or none.
func (e *Editor) annotationAt(at vec.V2) sketch.ID {
	for _, g := range slices.Backward(e.annotations().glyphs) {
		if g.at.Sub(at).V3().MaxAbs() <= ui.BadgeSize/2 {
			return g.constraint.ID
		}
	}
	for _, c := range slices.Backward(e.annotations().callouts) {
		if c.label.Covers(at) {
			return c.constraint.ID
		}
	}
	return 0
}

func (e *Editor) drawGlyphs(canvas ui.Canvas, inks map[sketch.ID]ui.Ink) {
	for _, g := range e.annotations().glyphs {
		canvas.Badge(iconOf(g.constraint.Kind), g.at, cmp.Or(inks[g.constraint.ID], ui.Dimension))
	}
	for _, c := range e.annotations().callouts {
		drawLabel(canvas, c, cmp.Or(inks[c.constraint.ID], ui.Dimension))
	}
}

func (e *Editor) drawDimensions(canvas ui.Canvas, inks map[sketch.ID]ui.Ink) {
	for _, c := range e.annotations().callouts {
		e.drawLeaders(canvas, c, cmp.Or(inks[c.constraint.ID], ui.Dimension))
	}
}

func (e *Editor) drawDimension(canvas ui.Canvas, c callout, ink ui.Ink) {
	e.drawLeaders(canvas, c, ink)
	drawLabel(canvas, c, ink)
}

func drawLabel(canvas ui.Canvas, c callout, ink ui.Ink) {
	switch c.label.Ink = ink; {
	case ink == ui.Hovered:
		c.label.Ink, c.label.Rim = ui.Text, ink
	case ink != ui.Dimension:
		c.label.Rim = ink
	case c.constraint.Reference:
		c.label.Ink = ui.Muted
	default:
		c.label.Ink = ui.Text
	}
	canvas.Label(c.label)
}

func (e *Editor) drawLeaders(canvas ui.Canvas, c callout, ink ui.Ink) {
	for _, line := range c.drawing.Lines {
		e.stroke(canvas, line, ui.Pen{Ink: ink, Width: 1})
	}
	var arrows [][2]vec.V2
	for _, arrow := range c.drawing.Arrows {
		tip := e.project(arrow.Tip)
		arrows = append(arrows, [2]vec.V2{
			tip, e.project(arrow.Tip.AddScaled(arrow.Direction, e.scale())).Sub(tip).Unit(),
		})
	}
	DrawArrowheads(canvas, ink, arrows...)
}

// DrawArrowheads draws those of one dimension, each from its tip and its direction. Two that have no room between the
// extension lines stand outside them, as on a drawing.
func DrawArrowheads(canvas ui.Canvas, ink ui.Ink, arrows ...[2]vec.V2) {
	const length, halfWidth = 9, 2.8
	cramped := len(arrows) == 2 && arrows[0][0].Dist(arrows[1][0]) < 2.5*length
	for _, arrow := range arrows {
		tip, forward := arrow[0], arrow[1]
		if cramped {
			forward = forward.Scale(-1)
			canvas.Stroke([]vec.V2{tip, tip.AddScaled(forward, -1.6*length)}, ui.Pen{Ink: ink, Width: 1})
		}
		base, side := tip.AddScaled(forward, -length), forward.Perp().Scale(halfWidth)
		canvas.Fill([]vec.V2{tip, base.Add(side), base.Sub(side)}, ink)
	}
}

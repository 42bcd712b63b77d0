package freecad

import (
	"cmp"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/format/fcstd"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// project adds the external geometry. Since FreeCAD 1.0 a sketch stores it, after its two axes, and one link may give
// many figures. Before that each link gave one.
func (d *drafting) project(links []pick) {
	stored := d.it.Value("ExternalGeo").All("Geometry")
	if len(stored) <= 2 {
		for i, p := range links {
			if f, ok := d.shadow(p); ok {
				d.addExternal(firstExternal-i, d.turnedToFit(firstExternal-i, f, p), []pick{p})
			} else {
				d.note("its external geometry %v is gone", p)
			}
		}
		return
	}
	var sources []pick
	for _, p := range links {
		if sources = append(sources, p.edges()...); p.face != nil {
			sources = append(sources, p)
		}
	}
	for i, e := range stored[2:] {
		if f, err := readFigure(e, d.turn); err == nil {
			f.construction = !isDefining(e)
			d.addExternal(firstExternal-i, f, sources)
		}
	}
}

// turnedToFit returns the line that an arc or a face gives with its ends in the order that suits the constraints on
// them. Versions of FreeCAD differ in that.
func (d *drafting) turnedToFit(number int, f figure, source pick) figure {
	_, straight := f.curve.Curve.(geom.Line)
	if !straight || source.face == nil && source.is(document.AsLine) && !source.is(document.AsPoint) {
		return f
	}
	turned := curveFigure(f.curve.Reversed())
	turned.construction = f.construction
	if d.misfit(number, turned) < d.misfit(number, f)-closely {
		return turned
	}
	return f
}

// misfit returns by how much the constraints between the points of a figure and other points are missed.
func (d *drafting) misfit(number int, f figure) (miss float64) {
	at := func(h handle) (vec.V2, bool) {
		if h.figure == number {
			p, ok := f.points[h.position]
			return p, ok
		}
		p, ok := d.figures[h.figure].points[h.position]
		return p, ok || h == handle{horizontalAxis, start}
	}
	for _, c := range d.it.constraints {
		first, second, _ := handlesOf(c)
		from, isPoint := at(first)
		to, alsoPoint := at(second)
		if !isPoint || !alsoPoint || first.figure != number && second.figure != number {
			continue
		}
		run := d.turn.Inverse().Vector(to.Sub(from).V3())
		measures := map[int]float64{
			coincident: run.Len(), directDistance: run.Len(), distanceX: run.X, distanceY: run.Y, horizontal: run.Y,
			vertical: run.X,
		}
		if measured, known := measures[c.Int("Type", 0)]; known {
			miss += math.Abs(measured - c.Float("Value"))
		}
	}
	return miss
}

// isDefining reports whether an external figure bounds regions, as a drawn one does.
func isDefining(e *fcstd.Element) bool {
	flags := e.Int("flags", 0)
	for _, extension := range e.Child("GeoExtensions").All("GeoExtension") {
		flags |= extension.Int("Flags", 0)
	}
	return flags&1 != 0
}

// shadow returns the figure that a link gives. That of a plane is the line in which it meets the sketch.
func (d *drafting) shadow(p pick) (figure, bool) {
	if p.face != nil || len(p.Curves) == 0 {
		curve, ok := p.Trace(d.frame)
		if !ok {
			return figure{}, false
		}
		p.Curves = []geom.Segment{curve}
	}
	f := shadowOf(p, d.frame)
	f.construction = true
	return f, true
}

// covers reports whether one figure lies on another. Endless ones are cut where each program likes.
func covers(whole, part figure, endless bool) bool {
	if whole.curve.Curve == nil || part.curve.Curve == nil {
		return whole.curve.Curve == part.curve.Curve && whole.points[start].Dist(part.points[start]) < closely
	}
	_, straight := whole.curve.Curve.(geom.Line)
	if _, round := geom.ConicOf(whole.curve.Curve); round {
		whole.curve = geom.Whole(whole.curve.Curve)
	} else if straight && endless {
		whole.curve.Range = vec.Span(-geom.MaxCoordinate, geom.MaxCoordinate)
	}
	return gapFrom(whole.curve.Dist, occ.Samples(part.curve)) < closely
}

// addExternal adds a figure as the projection of the source that it came from, or else as fixed geometry.
func (d *drafting) addExternal(number int, f figure, sources []pick) {
	d.figures[number] = f
	matching := d.sourcesOfFigure(f, sources)
	id := d.projectionAmong(matching, f)
	if id == 0 {
		if len(matching) > 0 && !matching[0].owner.isOfOrigin() {
			d.noteLoose(matching[0])
		} else if len(matching) == 0 {
			d.note("some external geometry stays where it was saved, since what it came from is gone")
		}
		curve := f.curve
		if curve.Curve == nil {
			curve = document.Dot(f.points[start].V3())
		}
		id, _ = d.drawing().AddProjected(curve) // its constraints are then counted as lost
	}
	d.drawing().SetConstruction(f.construction, id)
	if d.ids[handle{number, itself}] = id; f.curve.Curve == nil {
		d.ids[handle{number, start}] = id
	}
	d.adopt(number, id)
}

// sourcesOfFigure returns those of some picks whose shadow is a figure, with those that lie nearest the sketch first.
func (d *drafting) sourcesOfFigure(f figure, sources []pick) []pick {
	matching := slices.DeleteFunc(slices.Clone(sources), func(p pick) bool {
		own, ok := d.shadow(p)
		endless := p.face != nil || len(p.Curves) == 0
		return !ok || !covers(own, f, endless) || !endless && !covers(f, own, false)
	})
	height := func(p pick) float64 {
		return gapFrom(func(at vec.V3) float64 { return math.Abs(d.frame.Local(at).Z) }, occ.Samples(p.Curves...))
	}
	slices.SortStableFunc(matching, func(a, b pick) int { return cmp.Compare(height(a), height(b)) })
	return matching
}

// projectionAmong adds the shadow of the first of some picks that has a counterpart here. It returns 0 if none has.
func (d *drafting) projectionAmong(sources []pick, f figure) sketch.ID {
	for _, p := range sources {
		if id := d.projection(p, f); id != 0 {
			return id
		}
	}
	return 0
}

// projection adds the shadow of what a pick stands for here, if that holds the figure.
func (d *drafting) projection(p pick, f figure) sketch.ID {
	ref, ok := d.refer(p)
	if !ok && p.owner != nil {
		ref, ok = d.referToDrawn(p)
	}
	switch {
	case !ok && p.Roles == document.AsPoint:
		return d.projectionOfSeam(p, f)
	case !ok:
		return 0
	case ref.Kind == document.FaceRef && p.is(document.AsPlane):
		ref = d.helper(document.Plane{From: ref, Offset: millimetres(0)}) // a face's own trace ends where it does
	}
	grown, id, err := d.definition.Project(d.stage(), d.frame, ref)
	if err != nil {
		return 0
	}
	own := pointFigure(grown.Geometry.At(id).V3())
	if curve, ok := grown.Geometry.Segment(id); ok {
		own = curveFigure(curve)
	}
	if !covers(own, f, true) {
		return 0
	}
	d.definition = grown
	return id
}

// projectionOfSeam is for a vertex that only FreeCAD has, within an edge. It adds a point on that edge's shadow.
func (d *drafting) projectionOfSeam(p pick, f figure) sketch.ID {
	shape, _ := p.owner.shape()
	for _, curve := range occ.Segments(shape.Edges) {
		edge := pick{Found: document.DescribeCurve(curve), owner: p.owner}
		if curve.Dist(p.Point) > closely {
			continue
		}
		whole := shadowOf(edge, d.frame)
		if id := d.projection(edge, whole); id != 0 && whole.curve.Curve == nil {
			return id
		} else if id != 0 {
			point := d.drawing().AddPoint(f.points[start])
			d.pin(point, id)
			return point
		}
	}
	return 0
}

// pinToExternal holds an end of an external figure that lies within the edge here, where FreeCAD has divided that.
func (d *drafting) pinToExternal(h handle) { d.pin(d.ids[h], d.ids[handle{h.figure, itself}]) }

// pin holds a point on a projected curve: at its distance from the nearer end, or level with the centre.
func (d *drafting) pin(point, curve sketch.ID) {
	s := d.drawing()
	e, _ := s.Element(curve)
	segment, ok := s.Segment(curve)
	at := s.At(point)
	if !ok || segment.Dist(at.V3()) > closely {
		d.relate(sketch.Fix, point)
		return
	}
	d.relate(sketch.OnCurve, point, curve)
	from, to, open := e.Ends()
	switch offset := at.Sub(s.At(e.Points[0])); {
	case open && s.At(from).Dist(at) < s.At(to).Dist(at):
		d.relate(sketch.Distance, point, from)
	case open:
		d.relate(sketch.Distance, point, to)
	case offset.X*offset.X > offset.Y*offset.Y:
		d.relate(sketch.VerticalDistance, point, e.Points[0])
	default:
		d.relate(sketch.HorizontalDistance, point, e.Points[0])
	}
}

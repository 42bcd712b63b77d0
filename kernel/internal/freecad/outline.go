package freecad

import (
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// outline makes a sketch of a flat shape that is none in FreeCAD: a binder, a text, or a wire of the Draft workbench.
// It adds nothing for any other shape.
func (j *job) outline() {
	shape, _ := j.it.shape() // it would count as a solid if it could not be read
	curves := occ.Segments(shape.Edges)
	frame, isFlat := planeThrough(occ.Samples(curves...), j.it.frame())
	if isFlat && j.it.isBinder() {
		var sources []pick
		for _, p := range j.picks(j.it, "Support") {
			sources = append(sources, j.wholeOf(p)...)
		}
		j.goWhereFound(slices.Concat(sources, edgesOf(sources)))
		if j.it.Float("Offset") == 0 {
			j.own(j.bound(sources, frame, curves))
		} else {
			j.own(j.boundWithOffset(sources, frame, curves))
		}
	} else if isFlat {
		j.own(j.traced(j.seat(frame, true), curves))
	}
}

func edgesOf(picks []pick) (edges []pick) {
	for _, p := range picks {
		edges = append(edges, p.edges()...)
	}
	return edges
}

// bound returns a sketch that projects some picks onto curves. A binder lies where its source does, or where that would
// if their bodies were not placed apart.
func (j *job) bound(sources []pick, frame vec.Frame, curves []geom.Segment) document.Sketch {
	on, edges := j.planeBeside(sources, frame), edgesOf(sources)
	d := j.draftOn(on)
	for _, curve := range curves {
		f := shadowOf(pick{Found: document.DescribeCurve(curve)}, d.frame)
		if f.curve.Curve == nil || slices.ContainsFunc(d.drawing().Curves(), func(c profile.Curve) bool {
			return gapFrom(c.Dist, occ.Samples(f.curve)) < closely
		}) {
			continue // FreeCAD has divided an edge that is whole here
		}
		id := d.projectionAmong(d.sourcesOfFigure(f, edges), f)
		if id == 0 {
			j.note("it stays as it was saved, since the edges that it follows have no counterpart in their place")
			return j.traced(on, curves)
		}
		d.drawing().SetConstruction(false, id)
	}
	return d.definition
}

// boundWithOffset is bound for a binder whose curves keep a distance from its source's.
func (j *job) boundWithOffset(sources []pick, frame vec.Frame, curves []geom.Segment) document.Sketch {
	var own []geom.Segment
	for _, p := range sources {
		own = append(own, p.Curves...)
	}
	bound, distance := j.bound(sources, frame, own), j.it.Float("Offset")
	if len(bound.Projections) == 0 {
		return j.traced(bound.On, curves)
	}
	var ids []sketch.ID
	for _, p := range bound.Projections {
		ids = append(ids, p.Element)
	}
	for _, side := range [2]float64{1, -1} {
		drawing := bound.Geometry.Clone()
		added, err := drawing.Offset(ids, side*distance)
		drawing.SetConstruction(true, ids...)
		if err != nil || !hasCurves(drawing, j.found(bound.On).Plane, curves) {
			continue
		}
		for _, id := range added.Constraints {
			if c, _ := drawing.Constraint(id); c.Kind == sketch.Offset {
				j.check(drawing.SetFormula(id, times(math.Copysign(1, distance), j.length("Offset")), j.names.lookup))
			}
		}
		bound.Geometry = drawing
		return bound
	}
	j.note("it stays as it was saved, since its offset has no equivalent")
	return j.traced(bound.On, curves)
}

// hasCurves reports whether some curves lie on those of a drawing in a frame.
func hasCurves(drawing *sketch.Sketch, frame vec.Frame, curves []geom.Segment) bool {
	const most = 50
	own := drawing.Curves()
	return !slices.ContainsFunc(occ.Samples(fewOf(curves, most)...), func(p vec.V3) bool {
		return !slices.ContainsFunc(own, func(c profile.Curve) bool { return c.Dist(frame.Local(p)) < exactly })
	})
}

// wholeOf returns a pick, and all the edges of an object that is picked whole.
func (t *translator) wholeOf(p pick) []pick {
	all := []pick{p}
	if p.owner == nil || p.name != "" || p.face != nil {
		return all
	}
	if shape, err := p.owner.shape(); err == nil {
		for _, curve := range occ.Segments(shape.Edges) {
			all = append(all, pick{Found: document.DescribeCurve(curve), owner: p.owner})
		}
	}
	return all
}

// planeBeside returns a plane that lies where a frame does, at its distance from a parallel one among some picks.
func (j *job) planeBeside(picks []pick, frame vec.Frame) document.Ref {
	for _, p := range picks {
		if !p.is(document.AsPlane) || !areParallel(p.Plane.Z, frame.Z) {
			continue
		}
		if ref, ok := j.refer(p); ok && samePlane(p.Plane, frame) {
			return ref
		} else if ok {
			return j.helper(document.Plane{From: ref, Offset: millimetres(j.found(ref).Plane.Local(frame.Origin).Z)})
		}
	}
	// Edges offer no plane, but their ends tell where it lies.
	for _, p := range picks {
		if len(p.Curves) == 0 {
			continue
		}
		at := p.Curves[0].Start()
		if through, ok := j.refer(pick{Found: document.Found{Roles: document.AsPoint, Point: at}, owner: p.owner}); ok {
			plane := placedAt(frame.At(frame.Z.Scale(-frame.Local(at).Z)))
			plane.Through = through
			return j.helper(plane)
		}
	}
	return j.seat(frame, true)
}

// planeThrough returns the plane that some points lie in, which is parallel to a frame's if it can be.
func planeThrough(points []vec.V3, own vec.Frame) (plane vec.Frame, isFlat bool) {
	if len(points) == 0 {
		return plane, false
	}
	holds := func(f vec.Frame) bool {
		return gapFrom(func(p vec.V3) float64 { return max(f.Local(p).Z, -f.Local(p).Z) }, points) < closely
	}
	if plane = own.At(own.Origin.AddScaled(own.Z, own.Local(points[0]).Z)); holds(plane) {
		return plane, true
	}
	var far, normal vec.V3
	for _, p := range points {
		if run := p.Sub(points[0]); run.Len() > far.Len() {
			far = run
		}
	}
	for _, p := range points {
		if cross := far.Cross(p.Sub(points[0])); cross.Len() > normal.Len() {
			normal = cross
		}
	}
	if normal.Len() <= exactly*far.Len() {
		normal = far.Perp()
	}
	plane = vec.NewFrame(points[0].Sub(points[0].Reject(normal.Unit())), normal, own.X)
	return plane, holds(plane)
}

// traced returns a sketch of curves that lie in a plane. Those that meet share their points.
func (j *job) traced(on document.Ref, curves []geom.Segment) document.Sketch {
	drawing, frame := sketch.New(), j.found(on).Plane
	var figures []figure
	var ends []brep.Candidate
	for _, curve := range curves {
		if f := shadowOf(pick{Found: document.DescribeCurve(curve)}, frame); f.curve.Curve != nil {
			figures = append(figures, f)
			ends = append(ends, brep.Candidate{Point: f.curve.Start()}, brep.Candidate{Point: f.curve.End()})
		}
	}
	vertices, _ := brep.Weld(ends, closely/10)
	points := map[*brep.Vertex]sketch.ID{}
	for i, f := range figures {
		var ids [2]sketch.ID
		for k, v := range vertices[2*i : 2*i+2] {
			if _, open := f.points[start]; open && points[v] == 0 {
				points[v] = drawing.AddPoint(v.Point.V2())
			}
			ids[k] = points[v]
		}
		_, _ = drawing.AddSegment(f.curve, ids[0], ids[1]) // one of no length bounds nothing
	}
	return document.Sketch{On: on, Geometry: drawing}
}

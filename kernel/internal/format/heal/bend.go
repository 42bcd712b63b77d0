package heal

import (
	"context"
	"errors"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/parallel"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// Faces that run on tangentially, or that are more than three at a corner, need not meet at all. No edge can then lie
// on all of them, so it is laid on the stiffest, and the others are bent to it.

// byStiffness orders surfaces by how much their users would miss their exact form.
func byStiffness(a, b geom.Surface) int {
	softness := func(s geom.Surface) int {
		switch s.(type) {
		case geom.Plane:
			return 0
		case geom.Cylinder:
			return 1
		case geom.Cone, geom.Sphere, geom.Torus:
			return 2
		case geom.Extrusion, geom.Revolution:
			return 3
		}
		return 4
	}
	return softness(a) - softness(b)
}

// lay makes an edge run between its vertices, and as far as those allow on the stiffest of its faces.
func lay(e *brep.Edge, ring []fin) {
	e.Segment = pulled(e)
	surface := slices.MinFunc(appendSurfaces(nil, ring), byStiffness)
	if e.Stray(surface, 3) <= sameCorner {
		return
	}
	first, last := e.Start().Sub(foot(surface, e.Start())), e.End().Sub(foot(surface, e.End()))
	e.Segment, _ = fitAlong(e, func(t float64) vec.V3 {
		return foot(surface, e.Curve.Point(t)).Add(first.Lerp(last, (t-e.Range.Lo)/e.Range.Len()))
	})
}

type rigidKey struct{}

// Rigid returns a context in which no face is bent. That is quicker, for a body that is only to be measured.
func Rigid(ctx context.Context) context.Context { return context.WithValue(ctx, rigidKey{}, true) }

// bendFaces bends the faces that need it, and measures their edges again.
func (m *mender) bendFaces(ctx context.Context, edges []*brep.Edge, fins map[*brep.Edge][]fin, loose []bool) error {
	if ctx.Value(rigidKey{}) != nil {
		if slices.Contains(loose, true) {
			return errors.New("its faces do not meet")
		}
		return nil
	}
	missing := facesToBend(edges, fins, loose)
	if len(missing) == 0 && !slices.Contains(loose, true) {
		return nil
	}
	m.Bent += len(missing)
	err := parallel.Each(ctx, len(missing), 1, func(i int) error {
		missing[i].bend(ctx)
		return nil
	})
	if err != nil {
		return err
	}
	ends := make(map[*brep.Vertex]int, len(edges))
	for _, e := range edges {
		ends[e.From]++
		ends[e.To]++
	}
	return parallel.Each(ctx, len(edges), 16, func(i int) error {
		e := edges[i]
		if !loose[i] && !slices.ContainsFunc(fins[e], func(f fin) bool { return f.face.bent }) {
			return nil
		}
		if e.From == e.To && ends[e.From] == 2 {
			e.From.Point = e.Start() // it was put between the faces, which have now come to the edge
		}
		gap, worst := gapOf(e, fins[e])
		if !(gap <= absorbedGap) {
			return tooWide(e, worst, gap)
		}
		absorb(e, gap)
		return nil
	})
}

// The gap at which bending stops, the least that is worth it, and the limits on its work for one face.
const (
	bendGoal          = geom.MaxTolerance / 100
	leastBend         = 3 * bendGoal
	mostBendRounds    = 60
	mostControlPoints = 2500
	mostPins          = 2000
)

// pin is a point of an edge, which draws the surface towards it.
type pin struct {
	target vec.V3
	// length is how much of the edge it stands for.
	length float64
	foot   nurbs.Foot
}

func (p *pin) offset() vec.V3 { return p.target.Sub(p.foot.Point) }

// bend replaces the surface by the nearest spline that holds the edges. Each round moves all the control points
// smoothly, and knots are added only when that gains little, so the change is spread as widely as it can be.
func (f *Face) bend(ctx context.Context) {
	form := f.form()
	if form == nil {
		return
	}
	form = cubic(cubic(form).Transposed()).Transposed()
	pins := f.pins()
	best, least := form, project(pins, form)
	for round, last := 0, least; round < mostBendRounds && least > bendGoal && ctx.Err() == nil; round++ {
		form = displaced(form, pins)
		miss := reproject(pins, form)
		if miss < least {
			best, least = form, miss
		}
		if net := form.Points(); miss > worthwhile*last && len(net)*len(net[0]) < mostControlPoints {
			form = refined(form, pins, miss/2)
		}
		last = miss
	}
	f.Sided = Sided{Surface: geom.NewSplineSurface(best), Reversed: f.Reversed}
}

// form returns as much of the surface as the face needs, with a margin, or nil if its loops enclose nothing.
func (f *Face) form() *nurbs.Surface {
	const margin = 0.1
	if free, ok := f.Surface.(*geom.SplineSurface); ok {
		return free.Form()
	}
	for _, reversed := range [2]bool{f.Reversed, !f.Reversed} {
		loops, err := f.chained(reversed)
		if err != nil {
			return nil
		}
		domain := brep.NewTrim(f.Surface, loops, nil).Domain()
		if !domain.Sound {
			continue
		}
		window := domain.Window
		for axis := range 2 {
			span := window.Axis(axis)
			if period := f.Surface.Period().Axis(axis); period > 0 {
				span = span.Grow(min(margin*span.Len(), (period-span.Len())/4))
			} else {
				span = span.Grow(margin * span.Len()).Intersect(f.Surface.Domain().Axis(axis))
			}
			window = window.WithAxis(axis, span)
		}
		return f.Surface.NURBS(window)
	}
	return nil
}

// cubic raises the degree of a surface that is straight along v, where a new knot would make a crease.
func cubic(form *nurbs.Surface) *nurbs.Surface {
	net, weights, span := form.Points(), form.Weights(), form.Domain().Axis(geom.V)
	if len(net[0]) != 2 {
		return form
	}
	for i, row := range net {
		first, last := weights[i][0], weights[i][1]
		net[i], weights[i] = make([]vec.V3, 4), make([]float64, 4)
		for j := range 4 {
			share := float64(j) / 3
			weights[i][j] = first + share*(last-first)
			net[i][j] = row[0].Lerp(row[1], share*last/weights[i][j])
		}
	}
	knots := []float64{span.Lo, span.Lo, span.Lo, span.Lo, span.Hi, span.Hi, span.Hi, span.Hi}
	raised, err := nurbs.NewSurface(form.Degree(geom.U), 3, form.Knots(geom.U), knots, net, weights)
	if err != nil {
		return form
	}
	return raised
}

func (f *Face) pins() (pins []pin) {
	const leastOnEdge, mostOnEdge = 8, 160
	edges := f.edges()
	count := max(leastOnEdge, min(mostOnEdge, mostPins/len(edges)))
	for _, e := range edges {
		for i := range count + 1 {
			point, velocity, _ := e.Curve.Jet(e.Range.At(float64(i) / float64(count)))
			length := max(velocity.Len()*e.Range.Len()/float64(count), geom.MinSize)
			pins = append(pins, pin{target: point, length: length})
		}
	}
	return pins
}

// project finds the foot of each pin on a surface, and returns the widest gap.
func project(pins []pin, form *nurbs.Surface) (miss float64) {
	for i := range pins {
		pins[i].foot = form.Foot(pins[i].target)
		miss = max(miss, pins[i].offset().Len())
	}
	return miss
}

// reproject is project for a surface that has moved but little, so that each foot has only a short way to go.
// A search of the whole surface would first have to index it, which costs far more than the rest of a round.
func reproject(pins []pin, form *nurbs.Surface) (miss float64) {
	const steps = 3
	for i := range pins {
		f, domain := &pins[i].foot, form.Domain()
		f.Point, f.Du, f.Dv = form.Jet(f.UV)
		for range steps {
			gap, uu, uv, vv := pins[i].offset(), f.Du.Dot(f.Du), f.Du.Dot(f.Dv), f.Dv.Dot(f.Dv)
			step := vec.XY(vv*gap.Dot(f.Du)-uv*gap.Dot(f.Dv), uu*gap.Dot(f.Dv)-uv*gap.Dot(f.Du))
			step = step.Scale(1 / (uu*vv - uv*uv))
			next := *f
			next.UV = vec.XY(domain.Axis(geom.U).Clamp(f.UV.X+step.X), domain.Axis(geom.V).Clamp(f.UV.Y+step.Y))
			if !(next.UV.Dist(f.UV) > 0) { // it has arrived, or is at a pole
				break
			}
			if next.Point, next.Du, next.Dv = form.Jet(next.UV); next.Point.Dist(pins[i].target) >= gap.Len() {
				break
			}
			*f = next
		}
		miss = max(miss, pins[i].offset().Len())
	}
	return miss
}

// displaced moves each control point by a mean of the pins' offsets, weighted by Shepard's inverse distances. Those go
// by places in space, so seams and poles stay closed.
func displaced(form *nurbs.Surface, pins []pin) *nurbs.Surface {
	net, vs := form.Points(), greville(form.Knots(geom.V), form.Degree(geom.V))
	for i, u := range greville(form.Knots(geom.U), form.Degree(geom.U)) {
		for j, v := range vs {
			var sum vec.V3
			place, total := form.Point(vec.XY(u, v)), 0.0
			for k := range pins {
				p := &pins[k]
				apart := p.foot.Point.Sub(place)
				square := apart.Dot(apart) + p.length*p.length/4
				weight := p.length / (square * square)
				sum, total = sum.AddScaled(p.offset(), weight), total+weight
			}
			net[i][j] = net[i][j].AddScaled(sum, 1/total)
		}
	}
	moved, err := nurbs.NewSurface(form.Degree(geom.U), form.Degree(geom.V), form.Knots(geom.U), form.Knots(geom.V),
		net, form.Weights())
	if err != nil {
		return form
	}
	return moved
}

// greville returns the parameter to which each control point belongs.
func greville(knots []float64, degree int) []float64 {
	params := make([]float64, len(knots)-degree-1)
	for i := range params {
		for _, knot := range knots[i+1 : i+degree+1] {
			params[i] += (knot - knots[i+1]) / float64(degree)
		}
		params[i] += knots[i+1]
	}
	return params
}

// refined halves the knot spans that hold a pin which is further off than a gap, unless they are as fine as the pins.
func refined(form *nurbs.Surface, pins []pin, gap float64) *nurbs.Surface {
	for d := range 2 {
		breaks := slices.Compact(form.Knots(d))
		halved := make([]bool, len(breaks))
		for _, p := range pins {
			i, _ := slices.BinarySearch(breaks[:len(breaks)-1], p.foot.UV.Axis(d))
			i = max(i, 1)
			width := (breaks[i] - breaks[i-1]) * [2]vec.V3{p.foot.Du, p.foot.Dv}[d].Len()
			if !halved[i] && p.offset().Len() > gap && width > 4*p.length {
				form, halved[i] = form.InsertKnot(d, (breaks[i-1]+breaks[i])/2, 1), true
			}
		}
	}
	return form
}

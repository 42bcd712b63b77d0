package blend

import (
	"errors"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/base/fitting"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/internal/intersect/meet"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/vec"
)

// ribbon is the surface that blends one edge, and the two curves along which it meets the faces. Those springs
// have the parameter of the edge, and reach past its ends.
type ribbon struct {
	corner
	guide remodel.Guide
	shape Shape
	// taper, if set, gives the share of the shape's size along the edge.
	taper func(t float64) float64
	// law, if set, gives the radius along the guide.
	law *radiusLaw
	// tips are the cross-sections at the ends where the ribbon narrows to a point.
	tips [2]*profile
	// tipShare is the share of it beside a tip in which its faces are too nearly tangent to hold a ball.
	tipShare float64
	// bypass, if set, gives the cross-sections.
	bypass func(t float64) profile
	// pivot, if set, is the one place of a ball that only turns; the guide is then its spring on the side turning.
	pivot   *profile
	turning int

	surface geom.Surface
	springs [2]geom.Segment
	face    *remodel.Face
	// stops holds the parameters at which each spring starts and ends.
	stops [2][2]float64
}

func (r *ribbon) profileAt(t float64) (profile, error) {
	if r.bypass != nil {
		return r.bypass(t), nil
	}
	p, tangent := r.guide.Plane(t)
	if r.pivot != nil {
		at := *r.pivot
		at.feet[r.turning], at.normals[r.turning] = p, r.faces[r.turning].NormalAt(p)
		return at, nil
	}
	for end, tip := range r.tips {
		if share := math.Abs(t-r.guide.Range.At(float64(end))) / r.guide.Range.Len(); tip != nil && share < r.tipShare {
			return r.besideTip(end, share/r.tipShare)
		}
	}
	shape := r.shape
	if r.taper != nil {
		shape = shape.Scaled(r.taper(t))
	}
	if r.law != nil {
		shape.Radius, _ = r.law.at(t)
	}
	return r.corner.profileAt(p, tangent, shape)
}

// besideTip returns the cross-section a fraction of the way from a tip to the end of that share.
func (r *ribbon) besideTip(end int, fraction float64) (profile, error) {
	at := *r.tips[end]
	if fraction*r.tipShare*r.guide.Range.Len() <= geom.FitTolerance {
		return at, nil
	}
	p, tangent := r.guide.Plane(r.guide.Range.At(math.Abs(float64(end) - r.tipShare)))
	full, err := r.corner.profileAt(p, tangent, r.shape)
	at.center = at.center.Lerp(full.center, fraction)
	for side := range 2 {
		at.feet[side] = at.feet[side].Lerp(full.feet[side], fraction)
		at.normals[side] = at.normals[side].Lerp(full.normals[side], fraction).Unit()
	}
	return at, err
}

// sectionCenter returns the centre of the circle along which the ball touches the ribbon. Where the radius varies
// that is not the ball's own: the circle is at right angles to the spine, and lags as fast as the ball grows.
func (r *ribbon) sectionCenter(at profile, t float64) vec.V3 {
	if r.law == nil {
		return at.center
	}
	_, slope := r.law.at(t)
	p, d1, d2 := r.guide.Curve.Jet(t)
	velocity := solve3(at.normals[0], at.normals[1], d1, r.offset(slope), r.offset(slope),
		d1.Dot(d1)-at.center.Sub(p).Dot(d2))
	return at.center.AddScaled(velocity, at.feet[0].Sub(at.center).Dot(velocity)/velocity.Dot(velocity))
}

// isPoint reports whether a spring has shrunk to the axis of a circular edge.
func (r *ribbon) isPoint(side int) bool {
	circle, round := r.springs[side].Curve.(geom.Circle)
	return round && circle.Radius == 0
}

// build makes the surface. overshoot says how far, in widths of the blend, it may be needed past each end.
func (r *ribbon) build(overshoot [2]float64) (middle profile, err error) {
	r.findPivot()
	if middle, err = r.profileAt(r.guide.Range.Mid()); err != nil {
		return middle, err
	}
	r.stops = [2][2]float64{{r.guide.Range.Lo, r.guide.Range.Hi}, {r.guide.Range.Lo, r.guide.Range.Hi}}
	if r.pivot != nil {
		return middle, nil
	}
	if r.taper == nil && r.keepsItsProfile(middle) {
		return middle, r.sweep(middle)
	}
	width := max(middle.feet[0].Dist(r.guide.Mid()), middle.feet[1].Dist(r.guide.Mid()))
	extra := [2]float64{
		overshoot[0] * width / r.guide.Speed(r.guide.Range.Lo), overshoot[1] * width / r.guide.Speed(r.guide.Range.Hi),
	}
	if period := r.guide.Curve.Period(); period > 0 {
		room := 0.4 * (period - r.guide.Range.Len())
		extra = [2]float64{min(extra[0], room), min(extra[1], room)}
	}
	// Past its ends the blend may soon cease to exist, and less of it is often enough.
	for _, share := range [...]float64{1, 0.3, 0} {
		if err = r.fit(vec.Span(r.guide.Range.Lo-share*extra[0], r.guide.Range.Hi+share*extra[1])); err == nil {
			break
		}
	}
	return middle, err
}

// findPivot handles a plane that cuts a cylinder of the ball's own radius aslant. The ball sits still on the axis, and
// the blend is a piece of it.
func (r *ribbon) findPivot() {
	for side, f := range r.faces {
		cylinder, round := f.Surface.(geom.Cylinder)
		_, slanted := r.guide.Curve.(geom.Ellipse)
		_, flat := r.faces[1-side].Surface.(geom.Plane)
		if !round || !slanted || !flat || r.taper != nil || f.Reversed == r.convex ||
			math.Abs(cylinder.Radius-r.shape.Radius) > geom.FitTolerance {
			continue
		}
		axis := cylinder.Frame
		gap, normal := r.faces[1-side].SignedDist(axis.Origin)
		center := axis.Origin.AddScaled(axis.Z, (r.offset(r.shape.Radius)-gap)/normal.Dot(axis.Z))
		r.pivot, r.turning = &profile{center: center}, side
		r.pivot.feet[1-side], r.pivot.normals[1-side] = center.AddScaled(normal, -r.offset(r.shape.Radius)), normal

		r.guide.Segment = r.guide.Transformed(vec.Projection(center, axis.Z, axis.Z))
		r.springs[side] = r.guide.Segment
		r.springs[1-side] = geom.Whole(geom.Circle{Frame: axis.At(r.pivot.feet[1-side])})
		r.surface = geom.Sphere{Frame: vec.NewFrame(center, normal, vec.V3{}), Radius: r.shape.Radius}
		return
	}
}

// carry returns the motion along a straight or circular edge from its middle to t.
func (r *ribbon) carry(t float64) (motion vec.Transform, ok bool) {
	switch c := r.guide.Curve.(type) {
	case geom.Line:
		return vec.Translation(c.Direction.Scale(t - r.guide.Range.Mid())), true
	case geom.Circle:
		return vec.Rotation(c.Frame.Origin, c.Frame.Z, t-r.guide.Range.Mid()), true
	}
	return motion, false
}

// keepsItsProfile reports whether one cross-section, carried along the edge, fits the faces everywhere.
func (r *ribbon) keepsItsProfile(middle profile) bool {
	for _, fraction := range [...]float64{0, 0.2763, 0.8541, 1} {
		motion, ok := r.carry(r.guide.Range.At(fraction))
		for i := 0; ok && i < 2; i++ {
			gap, normal := r.faces[i].SignedDist(motion.Point(middle.feet[i]))
			if r.cliffs[i] != nil && r.shape.Radius == 0 {
				foot := motion.Point(middle.feet[i])
				gap = foot.Dist(r.cliffs[i].Curve.Point(r.cliffs[i].Curve.Closest(foot, r.cliffs[i].Curve.Domain())))
			} else if r.cliffs[i] != nil {
				gap, normal = r.signedDist(i, motion.Point(middle.center))
				gap -= r.offset(r.shape.Radius)
			}
			ok = math.Abs(gap) <= geom.FitTolerance &&
				normal.Dist(motion.Vector(middle.normals[i])) < precision.Parallel
		}
		if !ok {
			return false
		}
	}
	return true
}

// sweep makes the exact surface: a cylinder or a plane along a line, and a torus, a sphere or a cone around a circle.
func (r *ribbon) sweep(middle profile) error {
	t, section := r.guide.Range.Mid(), middle.curve(r.shape)
	if line, straight := r.guide.Curve.(geom.Line); straight {
		r.surface = geom.Extrude(section, line.Direction)
		for i, foot := range middle.feet {
			spring := geom.Line{Origin: foot.AddScaled(line.Direction, -t), Direction: line.Direction}
			r.springs[i] = geom.Segment{
				Curve: spring, Range: r.guide.Range.Grow(r.guide.Range.Len() + 100*section.Length()),
			}
		}
		return nil
	}
	circle, _ := r.guide.Curve.(geom.Circle)
	axis, outward := circle.Frame, r.guide.Mid().Sub(circle.Frame.Origin).Unit()
	toMeridian := vec.Frame{Origin: axis.Origin, X: outward, Y: axis.Z, Z: outward.Cross(axis.Z)}.Placement().Inverse()
	for i, foot := range middle.feet {
		at := toMeridian.Point(foot)
		if at.X < -geom.Tolerance {
			return geom.ErrorAlong("it would reach past the centre of the edge", r.guide.Segment)
		}
		if at.X <= geom.Tolerance {
			at.X = 0
		}
		r.springs[i] = geom.Segment{
			Curve: geom.Circle{Frame: axis.At(axis.Origin.AddScaled(axis.Z, at.Y)), Radius: at.X},
			Range: vec.Everything(),
		}
	}
	r.surface = geom.Revolve(section.Transformed(toMeridian), axis)
	return nil
}

// fit makes a NURBS surface whose cross-sections are exact arcs or lines.
func (r *ribbon) fit(span vec.Interval) error {
	origin, scale := r.guide.Mid(), r.guide.Bounds().Diagonal()
	// The tracks are the feet, and the weighted apex of the arc's tangents with its weight.
	count := 4
	if r.shape.Radius == 0 {
		count = 2
	}
	var last float64
	tracks, err := fitting.Fit(func(t float64, points []vec.V3) error {
		last = t
		at, err := r.profileAt(t)
		apex, weight := at.apex(), at.weight()
		if r.law != nil {
			apex, weight = apexOf(r.sectionCenter(at, t), at.feet)
		}
		copy(points, []vec.V3{at.feet[0], at.feet[1], apex.Sub(origin).Scale(weight), {X: weight * scale}})
		return err
	}, count, r.breaksOver(span))
	if errors.Is(err, fitting.ErrRough) {
		p, _ := r.guide.Plane(last)
		return errTooTight(p)
	}
	if err != nil {
		return err
	}
	closeRing(tracks)
	for i := range r.springs {
		if r.springs[i], err = tracks.Segment(i); err != nil {
			return err
		}
		if r.bypass != nil {
			continue // Its inner spring turns at its own pace, and not the edge's.
		}
		if err := r.checkAdvances(r.springs[i]); err != nil {
			return err
		}
	}
	if r.shape.Radius == 0 {
		r.surface, err = tracks.Ruled(0, 1)
		return err
	}
	grid, weights := make([][]vec.V3, len(tracks.Points[0])), make([][]float64, len(tracks.Points[0]))
	for i := range grid {
		weight := tracks.Points[3][i].X / scale
		grid[i] = []vec.V3{tracks.Points[0][i], origin.AddScaled(tracks.Points[2][i], 1/weight), tracks.Points[1][i]}
		weights[i] = []float64{1, weight, 1}
	}
	form, err := nurbs.NewSurface(fitting.Degree, 2, tracks.Knots, []float64{0, 0, 0, 1, 1, 1}, grid, weights)
	if err == nil {
		r.surface = geom.NewSplineSurface(form)
	}
	return err
}

// closeRing makes tracks end where they start if they nearly do, as around a closed edge that has a hair of a kink.
func closeRing(tracks fitting.Tracks) {
	isOpen := func(points []vec.V3) bool { return points[0].Dist(points[len(points)-1]) > geom.MinSize/10 }
	isShort := tracks.Points[0][0].Dist(tracks.Points[0][len(tracks.Points[0])/2]) < geom.MinSize
	if isShort || slices.ContainsFunc(tracks.Points, isOpen) {
		return
	}
	for _, points := range tracks.Points {
		points[len(points)-1] = points[0]
	}
}

// checkAdvances refuses a spring that turns back, where the edge bends more tightly than the blend is wide.
func (r *ribbon) checkAdvances(spring geom.Segment) error {
	for _, piece := range meet.FlatPieces(spring) {
		for _, t := range [2]float64{piece.Range.Lo, piece.Range.Mid()} {
			if p, tangent := r.guide.Plane(t); piece.Tangent(t).Dot(tangent) <= 0 {
				return geom.ErrorAt("the edge bends too tightly", p)
			}
		}
	}
	return nil
}

package tweak

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/brep"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// meeting is a point that must lie on some faces.
type meeting struct {
	faces  []*remodel.Face
	ridges []ridge
	// gaps, if set, are how far outside each face the point is to be: as far as it was from the old ones.
	gaps []float64
}

// ridge is two faces that were tangent. Their distances alone do not say where along across they meet, but their
// normals do.
type ridge struct {
	faces  [2]*remodel.Face
	across vec.V3
	// carried, if set, gives the point of their new edge that is abreast of another, and the direction across it there.
	carried func(vec.V3) (onEdge, across vec.V3)
}

// normalEquations gathers conditions of the form direction·step = length, for a least-squares step.
type normalEquations struct {
	matrix vec.Transform
	right  vec.V3
}

func (n *normalEquations) add(direction vec.V3, length float64) {
	m := &n.matrix
	m.X, m.Y, m.Z = m.X.AddScaled(direction, direction.X), m.Y.AddScaled(direction, direction.Y),
		m.Z.AddScaled(direction, direction.Z)
	n.right = n.right.AddScaled(direction, length)
}

// settle finds the meeting near a point by the Gauss-Newton method. If normal is not zero, it stays in the plane
// through the point that has that normal.
func (s meeting) settle(start, normal vec.V3, tolerance float64) (vec.V3, error) {
	// The damping holds the point still in any direction that nothing fixes.
	damping := 1e-5
	if len(s.ridges) == 0 && (len(s.faces) > 2 || normal != vec.V3{}) {
		damping = brep.SmoothSine * brep.SmoothSine / 100 // Even the slightest kink fixes one.
	}
	p, miss, last := start, math.Inf(1), math.Inf(1)
	for range 60 {
		n := normalEquations{matrix: vec.Scaling(damping, damping, damping)}
		n.add(normal, start.Sub(p).Dot(normal))
		miss = 0
		for _, f := range s.faces {
			gap, outward := f.SignedDist(p)
			n.add(outward, -gap)
			miss = max(miss, math.Abs(gap))
		}
		if p == start && miss <= geom.Noise(p) && len(s.ridges) == 0 {
			break
		}
		for _, r := range s.ridges {
			if r.carried != nil {
				onEdge, across := r.carried(p)
				n.add(across, onEdge.Sub(p).Dot(across))
			} else if shift, ok := r.shift(p); ok {
				n.add(r.across, shift)
			}
		}
		step := n.matrix.Inverse().Vector(n.right)
		// Fitted surfaces are too rough for the steps to fall to the noise of rounding.
		p = p.Add(step)
		if !(step.Len() > 4*geom.Noise(p)) || miss < geom.FitTolerance && step.Len() > last/2 {
			break
		}
		last = step.Len()
	}
	if !(miss <= tolerance/2) {
		return p, errParted(start)
	}
	return p, nil
}

func errParted(p vec.V3) error { return geom.ErrorAt("the moved faces would no longer meet", p) }

// approach is settle between loose faces. Those may be parallel and never meet, so it takes a fixed number of damped
// steps: they do not follow a crossing far that is too flat to be known, and the result changes smoothly with start.
func (s meeting) approach(start, normal vec.V3) vec.V3 {
	const steps, damping = 10, remodel.MostKink * remodel.MostKink / 8
	p := start
	for range steps {
		n := normalEquations{matrix: vec.Scaling(damping, damping, damping)}
		n.add(normal, start.Sub(p).Dot(normal))
		for i, f := range s.faces {
			gap, outward := f.SignedDist(p)
			n.add(outward, s.gaps[i]-gap)
		}
		for _, r := range s.ridges {
			if r.carried != nil {
				onEdge, across := r.carried(p)
				n.add(across, onEdge.Sub(p).Dot(across))
			}
		}
		step := n.matrix.Inverse().Vector(n.right)
		if p = p.Add(step); !(step.Len() > geom.FitTolerance/10) {
			break
		}
	}
	return p
}

// shift returns how far across the ridge the normals agree, if the faces curve differently enough to tell.
func (r ridge) shift(p vec.V3) (float64, bool) {
	lean := func(q vec.V3) float64 { return r.faces[0].NormalAt(q).Sub(r.faces[1].NormalAt(q)).Dot(r.across) }
	// The slope is the difference of the two curvatures, by a central difference over delta.
	const delta, leastSlope = 1e-4, 1e-5
	slope := (lean(p.AddScaled(r.across, delta)) - lean(p.AddScaled(r.across, -delta))) / (2 * delta)
	return -lean(p) / slope, math.Abs(slope) > leastSlope
}

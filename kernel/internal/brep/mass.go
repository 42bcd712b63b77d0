package brep

import (
	"context"
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/numeric"
	"github.com/margay-cad/margay/kernel/internal/parallel"
	"github.com/margay-cad/margay/kernel/vec"
)

// Mass holds the integrals over a solid of unit density.
type Mass struct {
	Volume, Area float64
	Centroid     vec.V3
	// Inertia is the tensor about the centroid, in the axes of model space.
	Inertia [3][3]float64
}

// moments holds integrals over faces. By the divergence theorem, a term of degree k in the position r integrates
// over the volume to what the term times r·n / (k + 3) does over the faces.
type moments [11]float64

// The places in moments.
const (
	areaTerm   = 0
	volumeTerm = 1
	firstTerms = 2 // x, y, z
	squareTerm = 5 // xx, yy, zz
	mixedTerms = 8 // yz, zx, xy
)

func (m *moments) add(other *moments, k float64) {
	for i := range m {
		m[i] += k * other[i]
	}
}

// Mass integrates the exact geometry.
func (s *Solid) Mass() Mass {
	s.measured.Do(func() {
		if len(s.faces) == 0 {
			return
		}
		origin, rules := s.box.Center(), newRules()
		parts := make([]moments, len(s.faces))
		err := parallel.Each(context.Background(), len(parts), 16, func(i int) error {
			parts[i] = integrator{s.faces[i], origin, rules}.total()
			return nil
		})
		var sum moments
		for i := range parts {
			sum.add(&parts[i], 1)
		}
		if s.mass = sum.about(origin); err != nil {
			s.mass.Volume = math.NaN() // Check refuses this.
		}
	})
	return s.mass
}

// Area integrates the area of the face.
func (f *Face) Area() float64 { return integrator{f, f.Box.Center(), newRules()}.total()[areaTerm] }

func (m *moments) about(origin vec.V3) Mass {
	volume := m[volumeTerm] / 3
	center := vec.XYZ(m[firstTerms], m[firstTerms+1], m[firstTerms+2]).Scale(1 / (4 * volume))
	mass := Mass{Volume: volume, Area: m[areaTerm], Centroid: origin.Add(center)}
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		square := m[squareTerm+i]/5 - volume*center.Axis(i)*center.Axis(i)
		mixed := m[mixedTerms+i]/5 - volume*center.Axis(j)*center.Axis(k)
		mass.Inertia[j][j] += square
		mass.Inertia[k][k] += square
		mass.Inertia[j][k], mass.Inertia[k][j] = -mixed, -mixed
	}
	return mass
}

type rules struct{ cubic, coarse, fine []numeric.Node }

func newRules() *rules { return &rules{numeric.Gauss(2), numeric.Gauss(8), numeric.Gauss(12)} }

// integrator applies Green's theorem in (u, v): an integral across u, from the side of the window, is integrated
// along the boundary by dv. That form vanishes at a pole, where u is not to be trusted.
type integrator struct {
	face   *Face
	origin vec.V3
	*rules
}

func (g integrator) total() moments {
	var sum moments
	domain := g.face.Domain()
	for step := range domain.Steps {
		if step.From.Y == step.To.Y || step.From.X == domain.Window.Min.X && step.To.X == step.From.X {
			continue
		}
		breaks := []float64{0, 1}
		if step.Edge == nil {
			breaks = g.face.Surface.Breaks(geom.V, step.Box().Axis(geom.V))
			for i, v := range breaks {
				breaks[i] = (v - step.From.Y) / (step.To.Y - step.From.Y)
			}
		}
		for i := 1; i < len(breaks); i++ {
			g.refine(&sum, step, vec.Span(breaks[i-1], breaks[i]), 0)
		}
	}
	return sum
}

// refine adds the integral along part of a step, halving it until two rules agree.
func (g integrator) refine(sum *moments, step *Step, part vec.Interval, depth int) {
	const agreement = 1e-11
	rough, good := g.along(step, part, g.coarse), g.along(step, part, g.fine)
	size := g.face.Box.Diagonal()
	arm := size + g.face.Box.Center().Dist(g.origin)
	miss := math.Abs(good[areaTerm]-rough[areaTerm]) + math.Abs(good[volumeTerm]-rough[volumeTerm])/arm
	if depth < 10 && miss > agreement*size*size+size*geom.Noise(g.face.Box.Max) {
		g.refine(sum, step, vec.Span(part.Lo, part.Mid()), depth+1)
		g.refine(sum, step, vec.Span(part.Mid(), part.Hi), depth+1)
		return
	}
	sum.add(&good, 1)
}

func (g integrator) along(step *Step, part vec.Interval, rule []numeric.Node) moments {
	var sum moments
	for _, node := range rule {
		uv, velocity := step.Jet(g.face.Surface, part.At(node.At))
		g.across(&sum, uv, node.Weight*part.Len()*velocity.Y)
	}
	return sum
}

// across adds a multiple of the integral over u, from the side of the window to uv.
func (g integrator) across(sum *moments, uv vec.V2, factor float64) {
	surface, rule := g.face.Surface, g.fine
	if _, flat := surface.(geom.Plane); flat {
		rule = g.cubic
	}
	side := g.face.Domain().Window.Min.X
	breaks := surface.Breaks(geom.U, vec.Interval{Lo: side, Hi: max(side, uv.X)})
	for i := 1; i < len(breaks); i++ {
		piece := vec.Span(breaks[i-1], breaks[i])
		for _, node := range rule {
			p, du, dv := surface.Jet(vec.XY(piece.At(node.At), uv.Y))
			r, normal, weight := p.Sub(g.origin), du.Cross(dv), factor*node.Weight*piece.Len()
			flux := weight * r.Dot(g.face.Outward(normal))
			sum[areaTerm] += weight * normal.Len()
			for k, term := range [...]float64{1, r.X, r.Y, r.Z, r.X * r.X, r.Y * r.Y, r.Z * r.Z, r.Y * r.Z, r.Z * r.X, r.X * r.Y} {
				sum[volumeTerm+k] += flux * term
			}
		}
	}
}

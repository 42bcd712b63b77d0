package blend

import (
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/modelling/remodel"
	"github.com/margay-cad/margay/kernel/vec"
)

// foldSamples returns the mileages at which to look for folds. A line has none, and an arc is one as a whole.
func (m *march) foldSamples() (samples []float64) {
	for i, l := range m.legs {
		if m.kinksAt(i) {
			samples = append(samples, float64(i))
		}
		if isFreeForm(l.Edge.Curve) {
			for _, t := range l.guide.FoldSamples() {
				samples = append(samples, m.mileage(place{i, t}))
			}
		}
	}
	return samples
}

// kinksAt reports whether the contour has a kink at the start of a leg, across which the springs would not meet.
func (m *march) kinksAt(leg int) bool {
	if !m.closed && leg == 0 {
		return false
	}
	before, after := m.legs[(leg+len(m.legs)-1)%len(m.legs)], m.legs[leg]
	gap := m.size * before.Twin().Direction().Add(after.Direction()).Len()
	_, isSharp := m.pastKink(after.Use)
	return isSharp || gap > geom.MinSize && (isFreeForm(before.Edge.Curve) || isFreeForm(after.Edge.Curve))
}

// edgeFrame returns the frame at a place of the edge with X along it and Z the normal of one of its faces.
func (m *march) edgeFrame(at place, face *remodel.Face) vec.Frame {
	p, tangent := m.legs[at.leg].guide.Plane(at.t)
	normal := face.NormalAt(p).Reject(tangent).Unit()
	return vec.Frame{Origin: p, X: tangent, Y: normal.Cross(tangent), Z: normal}
}

// leastRollingPace keeps a ball clear of the centre of a bend, from which its foot on the face is ill known.
const leastRollingPace = 0.15

// roughSpring returns where a spring would be if the faces were flat across the edge, which is defined in a fold too.
func (m *march) roughSpring(side int) remodel.Track {
	return func(mileage float64) (p, along vec.V3, open bool) {
		at := m.placeAt(mileage)
		faces := m.cornerAt(at).faces
		frame, width := m.edgeFrame(at, faces[side]), m.size
		if m.shape.Radius > 0 {
			width *= math.Tan(frame.Z.AngleTo(m.edgeFrame(at, faces[1-side]).Z) / 2)
		} else if m.shape.Setbacks[side] > 0 {
			width = m.shape.Setbacks[side]
		}
		offset := frame.Y.Scale(-senseOf(side) * width)
		isKink := mileage == math.Floor(mileage) && at.t == m.legs[at.leg].guide.Range.Lo && m.kinksAt(at.leg) &&
			faces[side] == m.cornerAt(m.placeAt(mileage - 0.5)).faces[side]
		guide := m.legs[at.leg].guide
		return frame.Origin.Add(offset), frame.X,
			!isKink && guide.IsOpenBeside(at.t, offset) && guide.PaceBeside(at.t, offset) > leastRollingPace
	}
}

// spring returns the true one, which is not open wherever there is no cross-section.
func (m *march) spring(side int) remodel.Track {
	const step = 1e-6
	rough := m.roughSpring(side)
	footAt := func(mileage float64) (vec.V3, bool) {
		where := m.placeAt(mileage)
		at, err := m.stationOnEdge(m.cornerAt(where), where, 0)
		return at.feet[side], err == nil
	}
	return func(mileage float64) (p, along vec.V3, open bool) {
		guess, tangent, open := rough(mileage)
		p, exists := footAt(mileage)
		next, goesOn := footAt(mileage + step)
		if along = next.Sub(p).Unit(); !open || !exists || !goesOn || !(along.Dot(tangent) > 0) {
			return guess, tangent, false
		}
		return p, along, true
	}
}

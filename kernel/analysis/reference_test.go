package analysis_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/analysis"
	"github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func TestACantileverBendsAndRings(t *testing.T) {
	const length, width, height, force = 150.0, 6.0, 9.0, 40.0
	const inertia = width * height * height * height / 12
	held := newRig(t, block(t, length, width, height)).hold(analysis.Fixed, vec.XYZ(0, 3, 4))
	r := held.force(vec.XYZ(length, 3, 4), vec.V3{Z: -force}).solve(0)
	tip, _ := at(t, r, length, 3, 4.5)
	assert.InEpsilon(t, -force*length*length*length/(3*young*inertia), tip.Z, 0.005)
	_, top := at(t, r, 50, 3, height)
	assert.InEpsilon(t, force*100*height/2/inertia, top[0], 0.005)
	assert.InEpsilon(t, force, r.Statics.Reaction.Z, 1e-4)
	assert.InEpsilon(t, -force*length, r.Statics.Reactions[0].Moment.Y, 1e-4)
	assert.True(t, r.Statics.Settled)
	assert.InEpsilon(t, force*length*height/2/inertia, r.Statics.Sound.Stress, 0.06)
	_, _, err := r.Statics.At(vec.XYZ(75, 3, 14))
	assert.ErrorContains(t, err, "outside the part")

	v := must(held.Vibrations(t.Context(), 2))
	for i, thickness := range []float64{width, height} {
		want := 1.8751 * 1.8751 / (2 * math.Pi * length * length) * thickness * math.Sqrt(young/density/12)
		assert.InEpsilon(t, want, v.Frequencies[i], 0.006)
	}
}

func TestAShaftTwists(t *testing.T) {
	const radius, length, torque = 5.0, 30.0, 20e3
	const polar, shear = math.Pi / 2 * radius * radius * radius * radius, young / (2 * (1 + poisson))
	r := newRig(t, tube(t, radius, 0, length)).hold(analysis.Fixed, vec.V3{}).
		add(analysis.Condition{Kind: analysis.Torque, Amount: "20 N·m"}, vec.V3{Z: length}).solve(1)
	moved, stress := at(t, r, radius, 0, 20)
	assert.InEpsilon(t, torque*20/(shear*polar)*radius, moved.Y, 0.005)
	assert.InEpsilon(t, torque*radius/polar, stress[4], 0.01)
	assert.InEpsilon(t, -torque, r.Statics.Reactions[0].Moment.Z, 1e-4)
}

// The supports are slanted, so each is an equation.
func TestAThickSphereSwells(t *testing.T) {
	const inner, outer, pressure = 10.0, 20.0, 50.0
	ball := func(radius float64) *solid.Solid { return must(solid.Sphere(radius)) }
	eighth := must(solid.Intersect(t.Context(), must(solid.Subtract(t.Context(), ball(outer), ball(inner))), block(t, 30, 30, 30)))
	turn := vec.Rotation(vec.V3{}, vec.XYZ(1, 2, 3), 0.7)
	bore := turn.Point(vec.XYZ(1, 1, 1).Unit().Scale(inner))
	r := newRig(t, must(eighth.Transformed(turn))).
		hold(analysis.Sliding, turn.Point(vec.XYZ(0, 10, 10)), turn.Point(vec.XYZ(10, 0, 10)), turn.Point(vec.XYZ(10, 10, 0))).
		add(analysis.Condition{Kind: analysis.Pressure, Amount: "500 bar"}, bore).solve(2)
	moved, stress := at(t, r, bore.X, bore.Y, bore.Z)
	const ratio = outer * outer * outer / (inner * inner * inner)
	assert.InEpsilon(t, pressure*inner/young*((1-2*poisson)+(1+poisson)*ratio/2)/(ratio-1), moved.Len(), 0.005)
	assert.InEpsilon(t, 1.5*pressure*ratio/(ratio-1), stress.VonMises(), 0.03)
	assert.False(t, r.Statics.Singular)
	assert.InEpsilon(t, math.Sqrt(3)*pressure*math.Pi*inner*inner/4, r.Statics.Reaction.Len(), 0.001)
}

// Howland's factor for a hole of half the width is 2.16 on the net section.
func TestTheStressBesideAHoleSettles(t *testing.T) {
	plate := must(solid.Subtract(t.Context(), block(t, 60, 20, 1.5), tube(t, 10, 0, 2)))
	r := newRig(t, plate).hold(analysis.Sliding, vec.XYZ(0, 15, 1), vec.XYZ(30, 0, 1), vec.XYZ(30, 10, 0)).
		force(vec.XYZ(60, 10, 1), vec.V3{X: 1500}).solve(0)
	assert.InEpsilon(t, 216, r.Statics.Highest.Stress, 0.025)
	assert.InDelta(t, 10, r.Statics.Highest.At.Y, 0.2)
	assert.True(t, r.Statics.Settled && !r.Statics.Singular)
	assert.Equal(t, analysis.Caution, r.Verdict().Level)
}

func TestASharpCornerIsCalledSingular(t *testing.T) {
	angle := kerneltest.Extruded(t, vec.V3{Z: 6}, kerneltest.Polygon(
		[3]float64{0, 0}, [3]float64{30, 0}, [3]float64{30, 5}, [3]float64{12, 5}, [3]float64{12, 20}, [3]float64{0, 20}))
	r := newRig(t, angle).hold(analysis.Fixed, vec.XYZ(6, 20, 3)).force(vec.XYZ(30, 2, 3), vec.V3{Y: -100}).solve(2)
	require.True(t, r.Statics.Singular)
	assert.Less(t, r.Statics.Highest.At.V2().Dist(vec.XY(12, 5)), 1.0)
	assert.Contains(t, r.Remarks()[1].Text, "singularity at a sharp inner corner")
}

func TestTheEdgeOfADraggedFaceIsCalledSingular(t *testing.T) {
	ridge := kerneltest.Extruded(t, vec.V3{Z: 3}, kerneltest.Polygon(
		[3]float64{0, 0}, [3]float64{30, 0}, [3]float64{16, 4}, [3]float64{14, 4}))
	r := newRig(t, ridge).hold(analysis.Fixed, vec.XYZ(15, 0, 1)).force(vec.XYZ(15, 4, 1), vec.V3{X: 100}).solve(2)
	require.True(t, r.Statics.Singular)
	assert.Contains(t, r.Remarks()[1].Text, "singularity at the edge of a loaded face")
}

func TestTouchingAndOverlappingBodiesAreBonded(t *testing.T) {
	bar := block(t, 20, 5, 5)
	r := newRig(t, bar, kerneltest.Moved(bar, 20, 0, 0), kerneltest.Moved(bar, 35, 0, 0)).
		hold(analysis.Sliding, vec.XYZ(0, 2, 2), vec.XYZ(10, 0, 2), vec.XYZ(10, 2, 0)).
		force(vec.XYZ(55, 2, 2), vec.V3{X: 2500}).solve(1)
	moved, stress := at(t, r, 55, 0, 0)
	assert.InEpsilon(t, 100.0*55/young, moved.X, 1e-4)
	assert.InEpsilon(t, 100, stress[0], 1e-4)
}

func TestAMeshBodyHangsUnderItsWeight(t *testing.T) {
	var triangles [][3]vec.V3
	for _, f := range must(mesh.Of(t.Context(), tube(t, 8, 4, 60), mesh.Options{Chord: 0.05})).Faces {
		for _, c := range f.Triangles {
			triangles = append(triangles, [3]vec.V3{f.Positions[c[0]], f.Positions[c[1]], f.Positions[c[2]]})
		}
	}
	body := must(solid.FromTriangles(t.Context(), triangles))
	r := newRig(t, body).hold(analysis.Fixed, vec.XYZ(6, 0, 60)).weigh().solve(1)
	const weight = density * 9806.65
	_, stress := at(t, r, 6, 0, 30)
	assert.InEpsilon(t, weight*30, stress[2], 0.01)
	assert.InEpsilon(t, weight*body.Volume(), r.Statics.Reaction.Z, 0.01)
}

func TestTwoPinsShareALoadAndOneLetsItTurn(t *testing.T) {
	hole := tube(t, 2, 0, 4)
	link := must(solid.Subtract(t.Context(), block(t, 50, 10, 4), kerneltest.Moved(hole, 5, 5, 0), kerneltest.Moved(hole, 25, 5, 0)))
	one := newRig(t, link).force(vec.XYZ(50, 5, 2), vec.V3{Y: -100}).hold(analysis.Pinned, vec.XYZ(7, 5, 2))
	var loose *analysis.Loose
	require.ErrorAs(t, one.refusal(), &loose)
	assert.EqualError(t, loose, "the part can still turn about an axis along Z: hold another face")
	assert.InDelta(t, 0, loose.Point.V2().Dist(vec.XY(5, 5)), 1e-6)

	reactions := one.hold(analysis.Pinned, vec.XYZ(27, 5, 2)).solve(1).Statics.Reactions
	assert.InEpsilon(t, -125, reactions[0].Force.Y, 1e-3)
	assert.InEpsilon(t, 225, reactions[1].Force.Y, 1e-3)
}

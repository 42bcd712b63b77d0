package solid_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func TestEditedFacesMatchClosedForms(t *testing.T) {
	cube := box(0, 0, 0, 10, 10, 10).Named("cube")
	bored, soft := minus(cube, post(5, 5, 0, 2, 10)), rounded(cube, 2)
	stepped := plus(cube, box(0, 0, 10, 4, 10, 12).Named("step"))
	offset := func(s *solid.Solid, d float64, at ...xyz) *solid.Solid {
		return kt.Must(solid.OffsetFaces(t.Context(), s, facesAt(s, at...), d))
	}
	moved := func(s *solid.Solid, motion vec.Transform, at ...xyz) *solid.Solid {
		return kt.Must(solid.MoveFaces(t.Context(), s, facesAt(s, at...), motion))
	}
	without := func(s *solid.Solid, at ...xyz) *solid.Solid {
		return kt.Must(solid.DeleteFaces(t.Context(), s, facesAt(s, at...)))
	}
	tilt := vec.Rotation(vec.XYZ(0, 0, 10), vec.V3{X: 1}, 0.2)
	for name, c := range map[string]struct {
		solid  *solid.Solid
		volume float64
		faces  int
	}{
		"a wall is pulled":        {offset(cube, 3, xyz{10, 5, 5}), 1300, 6},
		"a hole is enlarged":      {offset(bored, -1, xyz{7, 5, 5}), 1000 - 90*pi, 7},
		"rounds follow":           {offset(soft, 3, xyz{10, 5, 5}), roundedBox(13, 10, 10, 2), 26},
		"a step becomes a rebate": {offset(stepped, -5, xyz{2, 5, 12}), 880, 8},
		"a step is levelled":      {offset(stepped, -2, xyz{2, 5, 12}), 1000, 7},
		"a hole is moved":         {moved(bored, vec.Translation(vec.XYZ(2, 1, 0)), xyz{7, 5, 5}), 1000 - 40*pi, 7},
		"the top is turned":       {moved(cube, tilt, xyz{5, 5, 10}), 1000 + 500*math.Tan(0.2), 6},
		"a hole is deleted":       {without(bored, xyz{7, 5, 5}), 1000, 6},
		"a boss is deleted":       {without(plus(cube, post(5, 5, 10, 2, 3)), xyz{7, 5, 11}, xyz{5, 5, 13}), 1000, 6},
		"a chamfer is deleted": {without(bevelled(cube, solid.Bevel{Distance: 2}, xyz{5, 0, 10}), xyz{5, 1, 9}),
			1000, 6},
		"a rim's fillet is deleted": {without(rounded(post(0, 0, 0, 5, 8), 2, xyz{5, 0, 8}), xyz{5, 0, 8}), 200 * pi,
			3},
	} {
		requireVolume(t, c.volume, c.solid, name)
		assert.Len(t, c.solid.Faces(), c.faces, name)
	}
	_, err := solid.DeleteFaces(t.Context(), cube, facesAt(cube, xyz{5, 5, 10}))
	assert.ErrorContains(t, err, "do not meet")
}

func TestConvexEdgesAreOuterCorners(t *testing.T) {
	s := rounded(plus(box(0, 0, 0, 10, 10, 10), box(0, 0, 10, 4, 10, 12)), 1, xyz{10, 5, 0})
	for p, convex := range map[xyz]bool{{10, 5, 10}: true, {4, 5, 10}: false, {10, 5, 1}: false, {0, 0, 5}: true} {
		assert.Equal(t, convex, s.IsConvex(edgesAt(s, p)[0]), p)
	}
}

func TestRoundsRideAlongWithAFace(t *testing.T) {
	// The shoulder's rounds run into each other with no wall between, so they cannot be taken off and made anew.
	const r = 2
	shoulder := rounded(plus(box(0, 0, 0, 30, 10, 10), box(0, 0, 10, 10, 10, 10+2*r)), r, xyz{10, 5, 10},
		xyz{10, 5, 14})
	soft := rounded(rounded(box(0, 0, 0, 20, 20, 10), 4, xyz{0, 0, 5}, xyz{20, 0, 5}), 1, xyz{10, 0, 10})
	for name, c := range map[string]struct {
		solid *solid.Solid
		at    xyz
		area  float64
	}{
		"two in a row":            {shoulder, xyz{0, 5, 5}, 140},
		"one that rolls over two": {soft, xyz{10, 0, 5}, 200 - 2*(1-pi/4)},
	} {
		for _, distance := range []float64{1.5, -1.5} {
			moved := kt.Must(solid.OffsetFaces(t.Context(), c.solid, facesAt(c.solid, c.at), distance))
			requireVolume(t, c.solid.Volume()+distance*c.area, moved, name)
			assert.Len(t, moved.Faces(), len(c.solid.Faces()), name)
		}
	}
}

func TestAnEditNeverDropsWhatItWasNotAskedTo(t *testing.T) {
	slot := plus(box(10, 8, -1, 30, 12, 9), post(10, 10, -1, 2, 10), post(30, 10, -1, 2, 10))
	plate := minus(box(0, 0, 0, 40, 20, 5), slot)
	for _, distance := range []float64{0.5, -0.5} {
		if s, err := solid.OffsetFaces(t.Context(), plate, facesAt(plate, xyz{20, 8, 2}), distance); err == nil {
			assert.InEpsilon(t, distance*100, s.Volume()-plate.Volume(), 0.25)
		}
	}
	cup := minus(post(0, 0, 0, 10, 10), post(0, 0, 2, 9, 10))
	if s, err := solid.OffsetFaces(t.Context(), cup, facesAt(cup, xyz{9, 0, 5}), -1.5); err == nil {
		assert.Less(t, s.Volume(), cup.Volume(), "a wider bore takes material away")
	}
}

func TestOneFaceOfARoundTakesTheRestWithIt(t *testing.T) {
	upright := []xyz{{0, 0, 5}, {20, 0, 5}, {20, 20, 5}, {0, 20, 5}}
	tablet := rounded(box(0, 0, 0, 20, 20, 10), 4, upright...)
	for name, c := range map[string]struct {
		from, want *solid.Solid
		at         xyz
	}{
		"a chain around a rim": {rounded(tablet, 1, xyz{10, 0, 10}), tablet, xyz{10, 0.3, 9.7}},
		"an edge between two balls": {
			rounded(box(0, 0, 0, 20, 20, 10), 2),
			rounded(box(0, 0, 0, 20, 20, 10), 2, append(upright[1:], xyz{10, 0, 0}, xyz{20, 10, 0}, xyz{10, 20, 0},
				xyz{0, 10, 0}, xyz{10, 0, 10}, xyz{20, 10, 10}, xyz{10, 20, 10}, xyz{0, 10, 10})...),
			xyz{0.5, 0.5, 5},
		},
	} {
		requireVolume(t, c.want.Volume(), kt.Must(solid.DeleteFaces(t.Context(), c.from, facesAt(c.from, c.at))), name)
	}
}

func TestAFaceIsRaisedWithoutABoolean(t *testing.T) {
	soft := rounded(box(0, 0, 0, 10, 10, 10), 2)
	raise := func(s *solid.Solid, height float64) (*solid.Solid, error) {
		return solid.RaiseFace(t.Context(), s, facesAt(s, xyz{5, 5, 10})[0], height, solid.Name{Role: solid.RoleEnd},
			func(solid.Face) solid.Name { return solid.Name{Role: solid.RoleSide} })
	}
	for _, height := range []float64{3, -3} {
		requireVolume(t, soft.Volume()+36*height, kt.Must(raise(soft, height)), "between rounds")
	}
	_, err := raise(soft, -11)
	assert.Error(t, err, "through the far side")
	_, err = raise(box(0, 0, 0, 10, 10, 10), -3)
	assert.Error(t, err, "the walls would lie on the sides")
}

package solid_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

func TestTheWindingJudgeTellsOverlappingFromTouching(t *testing.T) {
	ball := kt.Must(solid.Sphere(5))
	for shift, want := range map[float64]bool{10: false, 9.5: true} {
		m := kt.Must(mesh.Of(t.Context(), solid.Group(ball, kt.Moved(ball, shift, 0, 0)), mesh.Options{}))
		at, found := kt.Overlap(m, 0.03)
		require.Equal(t, want, found)
		require.True(t, !found || at.Len() < 5 && at.X > shift-5)
	}
}

// collide runs operations whose sizes go up to and past the point of collision. They may be refused, but whatever
// they return must pass its check and the judge. It returns the share that was refused.
func collide(t *testing.T, seeds uint64, draw func(dice, *trial) (lua string, s *solid.Solid, err error)) float64 {
	built, refused := 0, 0
	forSeeds(t, seeds, func(t *trial) {
		lua, s, err := draw(newDice(t, t.seed, 1), t)
		if err != nil {
			refused++
			return
		}
		built++
		if s.IsEmpty() {
			return
		}
		chord := 5e-4 * s.Bounds().Diagonal()
		m, err := mesh.Of(t.Context(), s, mesh.Options{Chord: chord, Angle: 0.4})
		if err != nil {
			t.fail(lua, "no mesh: "+err.Error())
		} else if at, found := kt.Overlap(m, 2*chord); found {
			t.fail(lua, "it passes through itself at", at.X, at.Y, at.Z)
		} else if kt.OpenSides(m) > 0 || math.Abs(m.Volume()-s.Volume()) > chord*s.Area() {
			t.fail(lua, "the mesh is open, or has another volume:", m.Volume(), s.Volume())
		} else if err := s.Check(); err != nil {
			t.fail(lua, "invalid: "+err.Error())
		}
	})
	t.Logf("%d were built and %d refused", built, refused)
	assert.Positive(t, built)
	return float64(refused) / float64(built+refused)
}

// between returns a number with few digits, so that a failure's Lua gives the same shape.
func (d dice) between(lo, hi float64) float64 { return math.Round(100*(lo+(hi-lo)*d.Float64())) / 100 }

// section returns a disc, an oblong or an L that reaches a size from a point.
func (d dice) section(x, y, size float64) outline {
	low, high := d.between(0.3, 1)*size, d.between(0.3, 1)*size
	switch d.IntN(3) {
	case 0:
		return circle(x, y, size)
	case 1:
		return polygon(xy{x - size, y - low}, xy{x + size, y - low}, xy{x + size, y + high}, xy{x - size, y + high})
	}
	return polygon(xy{x - size, y - size}, xy{x + size, y - size}, xy{x + size, y}, xy{x - size + low, y},
		xy{x - size + low, y + size}, xy{x - size, y + size})
}

func (d dice) regions(outlines ...outline) []profile.Region {
	var loops [][]profile.Curve
	for _, o := range outlines {
		loops = append(loops, o.loop)
	}
	return kt.Must(profile.FromLoops(d.tb.Context(), loops))
}

func luaOf(p vec.V3) string { return fmt.Sprintf("{%v,%v,%v}", p.X, p.Y, p.Z) }

func TestSweepsNeverPassThroughThemselves(t *testing.T) {
	assert.Positive(t, collide(t, 24, func(d dice, t *trial) (string, *solid.Solid, error) {
		// The path goes round, and comes back to pass its start at a height.
		var points []vec.V3
		var words []string
		step, rise := d.between(0.9, 1.9), d.between(0, 1.5)
		for i := range 4 + d.IntN(3) {
			p := vec.Polar(d.between(12, 18), step*float64(i))
			points = append(points, vec.XYZ(math.Round(p.X), math.Round(p.Y), rise*float64(i)))
			words = append(words, luaOf(points[i]))
		}
		var path []geom.Segment
		lua := "{" + strings.Join(words, ",") + "}"
		if t.seed%2 == 0 {
			form := kt.Must(nurbs.Interpolate(points, nurbs.Interpolation{}))
			path, lua = append(path, geom.Whole(geom.NewSpline(form))), "spline("+lua+")"
		} else {
			for i := 1; i < len(points); i++ {
				path = append(path, geom.LineSegment(points[i-1], points[i]))
			}
		}
		o, plane := d.section(0, 0, d.between(0.5, 6)), vec.NewFrame(points[0], path[0].Tangent(path[0].Range.Lo), vec.V3{})
		s, err := solid.Sweep(t.Context(), d.regions(o), plane, path)
		return fmt.Sprintf("sweep(%s,%s)", o.lua, lua), s, err
	}))
}

func TestCoilsNeverPassThroughThemselves(t *testing.T) {
	assert.Positive(t, collide(t, 16, func(d dice, t *trial) (string, *solid.Solid, error) {
		o := d.section(d.between(1.8, 8), 0, 2)
		w := solid.Winding{
			Axis: geom.Line{Direction: vec.V3{Y: 1}}, Pitch: d.between(1, 5), Turns: d.between(0.8, 2.2),
			Growth: d.between(-1, 5) * float64(d.IntN(2)),
		}
		// A profile that leans takes the general way, where the turns have nothing in common.
		lean := d.between(-40, 40) * float64(t.seed%2)
		plane := vec.World().Transformed(vec.Rotation(vec.V3{}, vec.V3{X: 1}, lean*pi/180))
		s, err := solid.Coil(t.Context(), d.regions(o), plane, w)
		return fmt.Sprintf("coil(%s,{pitch=%v,turns=%v,growth=%v}) -- leaning by %v", o.lua, w.Pitch, w.Turns, w.Growth,
			lean), s, err
	}))
}

func TestTwistsAreSoundHoweverSteep(t *testing.T) {
	assert.Zero(t, collide(t, 8, func(d dice, t *trial) (string, *solid.Solid, error) {
		o, height, degrees := d.section(d.between(0, 6), 0, 3), d.between(2, 12), d.between(-450, 450)
		s, err := solid.Twist(t.Context(), d.regions(o), vec.World(), height, vec.V2{}, degrees*pi/180)
		return fmt.Sprintf("twist(%s,%v,%v)", o.lua, height, degrees), s, err
	}))
}

func TestLoftsNeverPassThroughThemselves(t *testing.T) {
	assert.Positive(t, collide(t, 40, func(d dice, t *trial) (string, *solid.Solid, error) {
		var sections []solid.LoftSection
		var words []string
		z, wildness := 0.0, d.between(0, 1)
		for range 2 + d.IntN(3) {
			o := d.section(0, 0, d.between(3, 10))
			at := vec.XYZ(d.between(-9*wildness, 9*wildness), 0, z)
			normal := vec.XYZ(d.between(-wildness, wildness), d.between(-wildness, wildness), 1)
			sections = append(sections, solid.LoftSection{Region: d.regions(o)[0], Plane: vec.NewFrame(at, normal, vec.V3{X: 1})})
			words = append(words, fmt.Sprintf("{%s,at=%s,normal=%s}", o.lua, luaOf(at), luaOf(normal)))
			z += d.between(6-9*wildness, 14)
		}
		s, err := solid.Loft(t.Context(), sections, t.seed%3 == 0)
		return fmt.Sprintf("loft({%s},{straight=%v})", strings.Join(words, ","), t.seed%3 == 0), s, err
	}))
}

func TestTapersNeverPassThroughThemselves(t *testing.T) {
	assert.Positive(t, collide(t, 40, func(d dice, t *trial) (string, *solid.Solid, error) {
		// A second island or a hole is there for the walls to run into.
		first, second := d.section(0, 0, 8), d.section(d.between(12, 16), 0, 3)
		if t.seed%2 == 0 {
			second = d.section(-6.8, -5, 1)
		}
		height, degrees := d.between(2, 20), d.between(-30, 30)
		prism := kt.Must(solid.Extrude(t.Context(), d.regions(first), vec.World(), vec.V3{Z: height}))
		other := shape{kt.Extruded(t, vec.V3{Z: height}, second.loop), fmt.Sprintf("extrude(%s,0,0,%v)", second.lua, height)}
		part := t.combine(shape{prism, fmt.Sprintf("extrude(%s,0,0,%v)", first.lua, height)}, [...]string{"-", "+"}[t.seed%2], other)
		var points []string
		walls := slices.DeleteFunc(part.Faces(), func(f solid.Face) bool { return f.Names()[0].Role != solid.RoleSide })
		for _, wall := range walls {
			points = append(points, luaOf(wall.InteriorPoint()))
		}
		s, err := solid.Draft(t.Context(), part.Solid, walls, vec.World(), degrees*pi/180)
		return fmt.Sprintf("%s:draft(%v,{%s})", part.lua, degrees, strings.Join(points, ",")), s, err
	}))
}

func TestBlendsAndShellsNeverPassThroughAnything(t *testing.T) {
	assert.Positive(t, collide(t, 12, func(d dice, t *trial) (string, *solid.Solid, error) {
		// An angle with a boss, and a lump that floats in its corner.
		angle := d.extruded(polygon(xy{0, 0}, xy{20, 0}, xy{20, 3}, xy{3, 3}, xy{3, 20}, xy{0, 20}), 0, 12)
		boss := d.extruded(circle(0, 0, 1.5), 0, 6).turned(1, 0, 0, -90).moved(d.between(6, 16), 1, d.between(2, 10))
		lump := d.extruded(d.section(d.between(4.5, 9), d.between(4.5, 14), 1), 0, 3).moved(0, 0, d.between(-1, 10))
		part := t.combine(t.combine(angle, "+", boss), "+", lump)
		operation, ok := d.someBlend(t, part)
		if !ok || t.seed%4 == 0 {
			operation, _ = d.someShell(t, part)
		}
		size := d.between(0.3, 1) * [...]float64{1, 3, 10}[d.IntN(3)]
		if t.seed%4 == 1 {
			corner, _ := part.NearestEdge(vec.XYZ(3, 3, 6))
			size, operation = d.between(1, 18), sized{part.lua + ":fillet(%g,{{3,3,6}})", func(size float64) (*solid.Solid, error) {
				return solid.Fillet(t.Context(), part.Solid, []solid.Edge{corner}, size, "")
			}}
		}
		s, err := operation.build(size)
		return fmt.Sprintf(operation.lua, size), s, err
	}))
}

// On the grid, walls thin to exactly nothing and blends use up exactly their faces.
func TestSizesThatJustCollideAreSoundOrRefused(t *testing.T) {
	collide(t, 12, func(d dice, t *trial) (string, *solid.Solid, error) {
		part := shape{kt.Must(solid.Box(30, 20, 10)), "box(30,20,10)"}.moved(-15, -10, -5)
		part = t.combine(part, [...]string{"+", "-"}[d.IntN(2)], d.placed(d.feature(), 2))
		if part.IsEmpty() {
			return part.lua, part.Solid, nil
		}
		operation, ok := d.someBlend(t, part)
		if !ok || t.seed%4 == 0 {
			operation, _ = d.someShell(t, part)
		} else if f := part.Faces()[d.IntN(len(part.Faces()))]; t.seed%4 == 1 {
			lua := part.lua + ":offset_faces(-%g,{" + luaOf(f.InteriorPoint()) + "})"
			operation = sized{lua, func(size float64) (*solid.Solid, error) {
				return solid.OffsetFaces(t.Context(), part.Solid, []solid.Face{f}, -size)
			}}
		}
		size := [...]float64{1.25, 2.5, 5, 10}[d.IntN(4)]
		s, err := operation.build(size)
		return fmt.Sprintf(operation.lua, size), s, err
	})
}

func TestAShellThatLeavesAHollowOfNoWidthIsRefused(t *testing.T) {
	angle := kt.Extruded(t, vec.V3{Z: 12}, kt.Polygon(xy{0, 0}, xy{20, 0}, xy{20, 3}, xy{3, 3}, xy{3, 20}, xy{0, 20}))
	open, _ := angle.NearestFace(vec.XYZ(0, 10, 6))
	_, err := solid.Shell(t.Context(), angle, []solid.Face{open}, 1.5, "")
	require.ErrorContains(t, err, "does not fit")
}

func TestChamfersThatUseUpAPartLeaveNoScrapOfItsOutside(t *testing.T) {
	blob := kt.Blob(vec.V3{X: 10}, vec.V3{X: 15, Y: 15}, vec.V3{Y: 10}, vec.V3{X: -15, Y: 15}, vec.V3{X: -10, Y: -10},
		vec.V3{X: 5, Y: -5})
	block := kt.Moved(kt.Must(solid.Box(30, 20, 10)), -15, -10, -5)
	part := kt.Must(solid.Subtract(t.Context(), block, kt.Moved(kt.Extruded(t, vec.V3{Z: 15}, blob), -5, 0, 0)))
	var edges []solid.Edge
	for _, p := range [][3]float64{{0, -10, -5}, {15, 0, -5}, {11, 10, 5}, {0.56, -3.7, 5}, {-15, -6.3, 5}} {
		e, _ := part.NearestEdge(vec.XYZ(p[0], p[1], p[2]))
		edges = append(edges, e)
	}
	if s, err := solid.Chamfer(t.Context(), part, edges, solid.Bevel{Distance: 10}, ""); err == nil {
		require.NoError(t, s.Check())
		require.True(t, s.Contains(vec.XYZ(10.5, -5.5, 0.8)), "no chamfer reaches this point")
	}
}

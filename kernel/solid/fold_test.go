package solid_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/geom"
	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/nurbs"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// lid returns the highest face of a solid, and its edges.
func lid(s *solid.Solid) (top solid.Face, rim []solid.Edge) {
	top, _ = s.NearestFace(s.Bounds().Center().Add(vec.V3{Z: s.Bounds().Size().Z / 2}))
	for _, e := range s.Edges() {
		if e.Segment().Bounds().Min.Z > s.Bounds().Max.Z-geom.MinSize {
			rim = append(rim, e)
		}
	}
	return top, rim
}

// erodedEllipse returns the area that is further than a depth inside an ellipse whose longer radius is a.
func erodedEllipse(a, b, depth float64) float64 {
	// The inner curve crosses the axis where a normal is that long.
	tip := math.Asin(math.Sqrt(max(0, (depth*depth*a*a/(b*b)-b*b)/(a*a-b*b))))
	return 4 * integral(tip, pi/2, func(t float64) float64 {
		sin, cos := math.Sincos(t)
		speed := math.Hypot(a*sin, b*cos)
		return (b - depth*a/speed) * sin * a * sin * (1 - depth*a*b/(speed*speed*speed))
	})
}

func TestBlendsGoRoundTipsThatAreTighterThanThey(t *testing.T) {
	const a, b, size = 20, 8, 4.0 // The tips have a radius of 3.2.
	// A bypass takes a little less than the blend would with a crease.
	const bypassed = 2.5e-3
	oval := kt.Extruded(t, vec.V3{Z: 10}, kt.Ellipse(0, 0, a, b))
	_, rim := lid(oval)
	removed := func(depth func(float64) float64) float64 {
		return integral(0, size, func(z float64) float64 { return pi*a*b - erodedEllipse(a, b, depth(z)) })
	}
	bevelled := kt.Must(solid.Chamfer(t.Context(), oval, rim, solid.Bevel{Distance: size}, ""))
	kt.RequireSound(t, bevelled, "chamfer")
	assert.InEpsilon(t, removed(func(z float64) float64 { return z }), oval.Volume()-bevelled.Volume(), bypassed)
	rounded := kt.Must(solid.Fillet(t.Context(), oval, rim, size, ""))
	kt.RequireSound(t, rounded, "fillet")
	spandrel := removed(func(z float64) float64 { return sag(size, z) })
	assert.InEpsilon(t, spandrel, oval.Volume()-rounded.Volume(), bypassed)
	requireSmoothBlend(t, rounded, 0)
}

// traced returns an outline as a drawing program saves it: Bézier curves whose points are rounded, so that smooth nodes
// have slight kinks, and whose corners have their handles drawn in.
func traced(random *rand.Rand) (loop []profile.Curve) {
	count := 4 + random.IntN(4)
	nodes, handles := make([]vec.V3, count), make([]vec.V3, count)
	for i := range nodes {
		angle := 2 * pi * float64(i) / float64(count)
		nodes[i] = vec.Polar(12+10*random.Float64(), angle).V3()
		if random.IntN(3) > 0 {
			handles[i] = vec.Polar(2+4*random.Float64(), angle+pi/2+random.Float64()-0.5).V3()
		}
	}
	for i, from := range nodes {
		next := (i + 1) % count
		points := []vec.V3{from, from.Add(handles[i]), nodes[next].Sub(handles[next]), nodes[next]}
		for k, p := range points {
			points[k] = vec.XYZ(math.Round(p.X*1000), math.Round(p.Y*1000), 0).Scale(1e-3)
		}
		form := kt.Must(nurbs.NewCurve(3, []float64{0, 0, 0, 0, 1, 1, 1, 1}, points, nil))
		loop = append(loop, profile.Curve{Segment: geom.Whole(geom.NewSpline(form)), Name: fmt.Sprint(i)})
	}
	return loop
}

func TestWallsThatEndWithNoSpeedCountTowardsTheVolume(t *testing.T) {
	forSeeds(t, 30, func(t *trial) {
		part := kt.Extruded(t, vec.V3{Z: 6}, traced(rand.New(rand.NewPCG(t.seed, 0))))
		top, _ := lid(part)
		assert.InEpsilon(t, 6*top.Area(), part.Volume(), 1e-8, t.seed)
	})
}

// To the first order, what a blend takes and what a shell leaves follow from the length of the rim.
func TestTracedOutlinesAreBlendedAndShelled(t *testing.T) {
	const height, secondOrder = 6, 0.06
	runs, refusals := 0, map[string]int{}
	forSeeds(t, 4, func(t *trial) {
		random := rand.New(rand.NewPCG(t.seed, 0))
		part, size := kt.Extruded(t, vec.V3{Z: height}, traced(random)), 0.2+0.6*random.Float64()
		runs++
		top, rim := lid(part)
		length := 0.0
		for _, e := range rim {
			length += e.Segment().Length()
		}
		judge := func(name string, change, from float64) func(*solid.Solid, error) {
			return func(s *solid.Solid, err error) {
				if err != nil {
					refusals[name]++
					t.Logf("refused %d, %s: %v", t.seed, name, err)
					return
				}
				kt.RequireSound(t, s, fmt.Sprint(name, " of seed ", t.seed))
				assert.InEpsilon(t, change, s.Volume()-from, secondOrder, "seed %d, %s", t.seed, name)
			}
		}
		whole, open := part.Volume(), []solid.Face{top}
		judge("fillet", -length*size*size*(1-pi/4), whole)(solid.Fillet(t.Context(), part, rim, size, ""))
		bevel := solid.Bevel{Distance: size}
		judge("chamfer", -length*size*size/2, whole)(solid.Chamfer(t.Context(), part, rim, bevel, ""))
		judge("shell", size*(top.Area()+length*(height-size)), 0)(solid.Shell(t.Context(), part, open, size, ""))
		judge("coat", size*(top.Area()+length*(height+size)), 0)(solid.Shell(t.Context(), part, open, -size, ""))
		var walls []solid.Face
		for _, f := range part.Faces() {
			if f.NormalAt(f.InteriorPoint()).Z == 0 {
				walls = append(walls, f)
			}
		}
		lean := math.Atan(size / height)
		judge("draft", -length*size*height/2, whole)(solid.Draft(t.Context(), part, walls, vec.World(), lean))
	})
	assert.LessOrEqual(t, refusals["fillet"]+refusals["chamfer"]+refusals["shell"]+refusals["coat"], 4*runs/50, runs)
	// A draft cannot yet pass a fold that lies across a smooth edge.
	assert.LessOrEqual(t, refusals["draft"], runs/5, runs)
}

func TestALoftFromASquareToACircleIsShelled(t *testing.T) {
	d := newDice(t, 0, 1)
	duct := kt.Must(solid.Loft(t.Context(), []solid.LoftSection{
		{Region: d.regions(polygon(xy{17, 0}, xy{0, 16}, xy{-18, 0}, xy{0, -17}))[0], Plane: vec.World()},
		{Region: d.regions(circle(0, 0, 9))[0], Plane: vec.World().At(vec.V3{Z: 25})},
	}, false))
	top, _ := lid(duct)
	for _, thickness := range []float64{0.5, 2.2, -2.2} {
		wall, err := solid.Shell(t.Context(), duct, []solid.Face{top}, thickness, "")
		require.NoError(t, err, thickness)
		kt.RequireSound(t, wall, "duct")
		(&trial{T: t}).requireWall(shape{duct, "duct"}, wall, []solid.Face{top}, thickness)
	}
}

func TestAFilletFadesOutAlongTheMitreOfTwoRoundsHoweverThePartLies(t *testing.T) {
	const r = 0.41
	for degrees := 0.0; degrees < 90; degrees += 7 {
		turn := vec.Rotation(vec.V3{}, vec.V3{Z: 1}, degrees*pi/180)
		pick := func(s *solid.Solid, points ...vec.V3) (edges []solid.Edge) {
			for _, p := range points {
				e, _ := s.NearestEdge(turn.Point(p).Add(vec.XYZ(40, -20, 6)))
				edges = append(edges, e)
			}
			return edges
		}
		bar := kt.Moved(kt.Turned(kt.Must(solid.Box(25, 9, 10)), 0, 0, 1, degrees), 40, -20, 6)
		ends := pick(bar, vec.XYZ(0, 4, 10), vec.XYZ(0, 0, 5), vec.XYZ(25, 4, 10), vec.XYZ(25, 0, 5))
		bar = kt.Must(solid.Fillet(t.Context(), bar, ends, 0.5, ""))
		rounded, err := solid.Fillet(t.Context(), bar, pick(bar, vec.XYZ(12, 0, 10)), r, "")
		require.NoError(t, err, degrees)
		// The straight stretch takes its spandrel, and each end less than half a millimetre of that.
		assert.InDelta(t, 24.5, (bar.Volume()-rounded.Volume())/(r*r*(1-pi/4)), 0.5, degrees)
	}
}

func TestAnEdgeThatTurnsFromConvexToConcaveIsBlended(t *testing.T) {
	const height, r = 200, 2
	d := newDice(t, 0, 1)
	section := func(dent, z float64) solid.LoftSection {
		outline := polygon(xy{0, 0}, xy{10, dent}, xy{20, 0}, xy{20, 15}, xy{0, 15})
		return solid.LoftSection{Region: d.regions(outline)[0], Plane: vec.World().At(vec.V3{Z: z})}
	}
	post := kt.Must(solid.Loft(t.Context(), []solid.LoftSection{section(-4, 0), section(2, height)}, true))
	ridge, _ := post.NearestEdge(vec.XYZ(10, -1, height/2))
	rounded := kt.Must(solid.Fillet(t.Context(), post, []solid.Edge{ridge}, r, ""))
	kt.RequireSound(t, rounded, "post")
	// The post is so slender that each level is nearly a cross-section of the blend.
	gain := integral(0, height, func(z float64) float64 {
		half := math.Atan((-4 + 6*z/height) / 10)
		return r * r * (math.Tan(half) - half)
	})
	assert.InEpsilon(t, gain, rounded.Volume()-post.Volume(), 0.01)
}

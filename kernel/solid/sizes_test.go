package solid_test

import (
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/margay-cad/margay/kernel/exchange"
	"github.com/margay-cad/margay/kernel/internal/base/precision"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

var partFiles = flag.String("parts", "", "a pattern of STEP files, on which sizes are swept in place of random parts")

// somePart returns a random part, or one of the files.
func (d dice) somePart(t *trial) (shape, bool) {
	if *partFiles == "" {
		part := d.part(t)
		return part, !part.IsEmpty()
	}
	const mostFaces = 150
	files, _ := filepath.Glob(*partFiles)
	file := files[d.IntN(len(files))]
	m, err := exchange.ReadModel(t.Context(), file)
	if err != nil || len(m.Bodies) > 1 || m.Solid().IsMesh() || len(m.Solid().Faces()) > mostFaces {
		return shape{}, false
	}
	return shape{m.Solid(), fmt.Sprintf("read_solid(%q)", file)}, true
}

// sized is an operation at any size. Its Lua has a verb for that.
type sized struct {
	lua   string
	build func(size float64) (*solid.Solid, error)
}

func (d dice) someBlend(t *trial, part shape) (sized, bool) {
	var edges []solid.Edge
	var points []string
	for _, e := range part.Edges() {
		faces, p := part.FacesAt(e), e.Segment().At(precision.OffMiddle)
		if faces[0].NormalAt(p).AngleTo(faces[1].NormalAt(p)) > 0.1 && d.IntN(len(part.Edges())) < 3 {
			edges, points = append(edges, e), append(points, fmt.Sprintf("{%.5f,%.5f,%.5f}", p.X, p.Y, p.Z))
		}
	}
	picks := "(%g,{" + strings.Join(points, ",") + "})"
	if t.seed%3 == 0 {
		return sized{part.lua + ":chamfer" + picks, func(size float64) (*solid.Solid, error) {
			return solid.Chamfer(t.Context(), part.Solid, edges, solid.Bevel{Distance: size}, "")
		}}, len(edges) > 0
	}
	return sized{part.lua + ":fillet" + picks, func(size float64) (*solid.Solid, error) {
		return solid.Fillet(t.Context(), part.Solid, edges, size, "")
	}}, len(edges) > 0
}

func (d dice) someShell(t *trial, part shape) (sized, bool) {
	var open []solid.Face
	points, sign := "", [...]string{"", "", "-"}[d.IntN(3)]
	if f := part.Faces()[d.IntN(len(part.Faces()))]; d.IntN(4) > 0 && len(part.Faces()) > 1 {
		p := f.InteriorPoint()
		open, points = append(open, f), fmt.Sprintf("{%.5f,%.5f,%.5f}", p.X, p.Y, p.Z)
	}
	return sized{part.lua + ":shell(" + sign + "%g,{" + points + "})", func(size float64) (*solid.Solid, error) {
		if sign != "" {
			size = -size
		}
		wall, err := solid.Shell(t.Context(), part.Solid, open, size, "")
		if err == nil {
			t.requireWall(part, wall, open, size)
		}
		return wall, err
	}}, true
}

// requireWall fails unless there is material behind each closed face, and none where all are well over a thickness off.
func (t *trial) requireWall(part shape, wall *solid.Solid, open []solid.Face, thickness float64) {
	closed := slices.DeleteFunc(part.Faces(), func(f solid.Face) bool { return slices.Contains(open, f) })
	for _, f := range closed {
		p := f.InteriorPoint()
		near, far := p.AddScaled(f.NormalAt(p), -thickness/2), p.AddScaled(f.NormalAt(p), -4*thickness)
		isOwn := func(q vec.V3) bool { return part.Contains(q) == (thickness > 0) }
		within := func(q vec.V3, share float64, faces []solid.Face) bool {
			return slices.ContainsFunc(faces, func(f solid.Face) bool { return f.Dist(q) < share*math.Abs(thickness) })
		}
		if isOwn(near) && !within(near, 2, open) && !wall.Contains(near) {
			t.fail(part.lua, "a wall is missing, with the thickness and at:", thickness, near.X, near.Y, near.Z)
		}
		if !within(far, 3.9, part.Faces()) && wall.Contains(far) {
			t.fail(part.lua, "a wall is too thick, with the thickness and at:", thickness, far.X, far.Y, far.Z)
		}
	}
}

// sweepSizes runs an operation at rising sizes on many parts. Whatever it builds must be sound. A size that is refused
// where a larger one fits is a gap in the kernel, of which there may only be few.
func sweepSizes(t *testing.T, seeds uint64, draw func(dice, *trial, shape) (sized, bool)) {
	runs, refusals, gaps := 0, 0, 0
	forSeeds(t, seeds, func(t *trial) {
		d := newDice(t, t.seed, 1)
		part, ok := d.somePart(t)
		if !ok {
			return
		}
		operation, ok := draw(d, t, part)
		if !ok {
			return
		}
		refusedSoFar := 0
		for _, share := range [...]float64{0.006, 0.017, 0.03, 0.05, 0.08, 0.12} {
			size := math.Ceil(share*2*part.Volume()/part.Area()*1000) / 1000
			lua := fmt.Sprintf(operation.lua, size)
			s, err := operation.build(size)
			runs++
			if err != nil {
				refusedSoFar++
				t.Logf("refused %d: %v\n\t%s", t.seed, err, lua)
				continue
			}
			gaps, refusals, refusedSoFar = gaps+refusedSoFar, refusals+refusedSoFar, 0
			if err := s.Check(); err != nil {
				t.fail(lua, "invalid: "+err.Error())
			}
			t.requireMesh(shape{s, lua})
		}
		refusals += refusedSoFar
	})
	t.Logf("%d of %d were refused, %d of them below a size that fits", refusals, runs, gaps)
	assert.LessOrEqual(t, refusals, runs/50, "of %d", runs)
	assert.LessOrEqual(t, gaps, runs/200, "of %d", runs)
}

func TestBlendsFitAtEverySmallerSize(t *testing.T) { sweepSizes(t, 20, dice.someBlend) }

func TestShellsFitAtEverySmallerSize(t *testing.T) { sweepSizes(t, 10, dice.someShell) }

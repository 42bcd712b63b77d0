package gmsh

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/internal/base/trimesh"
	"github.com/margay-cad/margay/kernel/vec"
)

// Sizes say how long the edges of the elements are to be.
type Sizes struct {
	Least, Most float64
	// PerTurn is how many edges go around a circle. With 0, curvature does not count.
	PerTurn int
	// Spots ask for less than the most. Where there are any, they must also grade the sizes around small features.
	Spots []Spot
	// Careful takes a slower way to mesh the faces, which copes with worse ones.
	Careful bool
}

// Spot is a size near a point.
type Spot struct {
	At   vec.V3
	Size float64
}

const (
	// Spots are sorted into levels, each this much coarser than the last, and each a field of distance in Gmsh.
	levelStep = 1.3
	// A spot's size holds within its reach, in sizes, and grows by a slope beyond.
	spotReach, spotSlope = 0.6, 0.7
	// firstPoint is a number beyond those of any solid's vertices.
	firstPoint = 10_000_000
)

// script takes the triangles of a shape that has no exact faces, or else nil.
func (s Sizes) script(triangles *trimesh.Mesh) string {
	const meshAdapt, frontalDelaunay = 1, 6
	algorithm := frontalDelaunay
	if s.Careful {
		algorithm = meshAdapt
	}
	var b strings.Builder
	fmt.Fprintf(&b, "Mesh.ElementOrder = 2;\nMesh.Algorithm = %d;\n", algorithm)
	fmt.Fprintf(&b, "Mesh.MeshSizeMin = %g;\nMesh.MeshSizeMax = %g;\n", s.Least, s.Most)
	if len(s.Spots) > 0 {
		// Gmsh would otherwise fill a whole face with the size of its rim.
		b.WriteString("Mesh.MeshSizeExtendFromBoundary = 0;\n")
	}
	if triangles == nil {
		fmt.Fprintf(&b, "Mesh.MeshSizeFromCurvature = %d;\n", s.PerTurn)
	} else if s.PerTurn > 0 {
		s.Spots = slices.Concat(s.Spots, s.spotsOnBends(triangles))
	}
	levels := s.levels()
	if len(levels) == 0 {
		return b.String()
	}
	b.WriteString("SetFactory(\"Built-in\");\nGeometry.AutoCoherence = 0;\n")
	point, field := firstPoint, 1
	var thresholds []string
	for _, level := range slices.Sorted(maps.Keys(levels)) {
		first, size := point, math.Pow(levelStep, float64(level))
		for _, p := range levels[level] {
			fmt.Fprintf(&b, "Point(%d) = {%.9g, %.9g, %.9g};\n", point, p.X, p.Y, p.Z)
			point++
		}
		fmt.Fprintf(&b, "Field[%d] = Distance;\nField[%[1]d].PointsList = {%d:%d};\n", field, first, point-1)
		fmt.Fprintf(&b, "Field[%d] = Threshold;\nField[%[1]d].InField = %d;\n", field+1, field)
		fmt.Fprintf(&b, "Field[%d].SizeMin = %g;\nField[%[1]d].SizeMax = %[3]g;\n", field+1, size, s.Most)
		fmt.Fprintf(&b, "Field[%d].DistMin = %g;\nField[%[1]d].DistMax = %[3]g;\n", field+1, spotReach*size,
			spotReach*size+(s.Most-size)/spotSlope)
		thresholds, field = append(thresholds, fmt.Sprint(field+1)), field+2
	}
	fmt.Fprintf(&b, "Field[%d] = Min;\nField[%[1]d].FieldsList = {%s};\nBackground Field = %[1]d;\n",
		field, strings.Join(thresholds, ", "))
	return b.String()
}

// levels leaves out the spots that are next to another of their level.
func (s Sizes) levels() map[int][]vec.V3 {
	levels, taken := map[int][]vec.V3{}, map[[4]int]bool{}
	for _, spot := range s.Spots {
		level := int(math.Round(math.Log(spot.Size) / math.Log(levelStep)))
		size := math.Pow(levelStep, float64(level))
		p := spot.At.Scale(1 / (spotReach * size))
		cell := [4]int{level, int(math.Floor(p.X)), int(math.Floor(p.Y)), int(math.Floor(p.Z))}
		if size < s.Most && !taken[cell] {
			levels[level], taken[cell] = append(levels[level], spot.At), true
		}
	}
	return levels
}

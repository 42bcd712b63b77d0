package elastic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/margay-cad/margay/kernel/internal/analysing/gmsh"
	"github.com/margay-cad/margay/kernel/internal/analysing/program"
	"github.com/margay-cad/margay/kernel/internal/analysing/tetra"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/internal/meshing/facet"
	"github.com/margay-cad/margay/kernel/solid"
)

const (
	// The first mesh has edges between these shares of the diagonal, and so many around a circle.
	firstLeast, firstMost, firstPerTurn = 1.0 / 80, 1.0 / 14, 9
	// The boundary is at least this many squares of the longest edge, which gives a slender part several across.
	firstSquares = 400
	// volumeTolerance is the share by which a mesh may miss the solid's volume.
	volumeTolerance = 0.01
	// A first mesh of more than manyNodes is tried coarser. One of more than mostNodes is not solved.
	manyNodes, mostNodes = 40_000, 400_000
)

var errTooFine = fmt.Errorf("the part needs a mesh of more than %d nodes: try it without its smallest details",
	mostNodes)

// Model is a mesh of a problem.
type Model struct {
	*tetra.Mesh
	// Seams are as they were before any element was untangled.
	Seams []tetra.Seam
	// VolumeError is the share by which the mesh is larger than the solid.
	VolumeError float64

	// facets are those of each face that is held or loaded.
	facets map[solid.Face][]int
}

// mesher meshes one problem, again and again.
type mesher struct {
	*Problem
	folder *program.Folder
	fused  *solid.Solid

	shapes []gmsh.Shape
	// slack is how far a node may lie from its face.
	slack float64
	sizes gmsh.Sizes
	// singular has the zones around the singular edges.
	singular zones
}

// start finds a way to mesh the solid. Its exact faces serve best, and their triangles where those fail.
func (m *mesher) start(ctx context.Context) (model *Model, failure error) {
	ways := []func(context.Context) error{m.useExact, m.useFacets}
	if m.Solid.IsMesh() {
		ways = ways[1:]
	}
	for _, use := range ways {
		err := use(ctx)
		if err == nil {
			model, err = m.first(ctx)
		}
		if err == nil || isFinal(ctx, err) {
			return model, err
		}
		failure = cmp.Or(failure, err)
	}
	return nil, fmt.Errorf("the part cannot be meshed: %w. Try it without its smallest details", failure)
}

// refusal is a failure that no other mesh would mend.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

func isFinal(ctx context.Context, err error) bool {
	_, refused := errors.AsType[refusal](err)
	return refused || fault.Is(err) || ctx.Err() != nil
}

func (m *mesher) useExact(ctx context.Context) error {
	const share = 1e-5
	shape, err := gmsh.Exact(ctx, (*body.Body)(m.Solid))
	m.shapes, m.slack = []gmsh.Shape{shape}, max(share*m.diagonal(), 4*m.Solid.Tolerance())
	return err
}

func (m *mesher) useFacets(ctx context.Context) error {
	const share, angle = 1e-3, 10 * math.Pi / 180
	chord := share * m.wall()
	m.shapes, m.slack = nil, 4*max(chord, m.Solid.Tolerance())
	for _, lump := range m.fused.Lumps() {
		triangles, _, err := facet.Triangles(ctx, (*body.Body)(lump), facet.Tolerance{Chord: chord, Angle: angle})
		if err != nil {
			return err
		}
		triangles = triangles.WithoutSlivers(triangles.Resolution()) // on those, Gmsh never ends
		m.shapes = append(m.shapes, gmsh.Faceted(triangles, m.zones(triangles)))
	}
	return nil
}

func (m *mesher) diagonal() float64 { return m.Solid.Bounds().Diagonal() }

// first tries finer sizes until a mesh passes its checks.
func (m *mesher) first(ctx context.Context) (model *Model, err error) {
	size := m.diagonal()
	most := min(firstMost*size, math.Sqrt(m.Solid.Area()/firstSquares))
	usual := gmsh.Sizes{Least: min(firstLeast*size, most/3), Most: most, PerTurn: firstPerTurn}
	for _, m.sizes = range []gmsh.Sizes{
		usual,
		{Least: usual.Least / 2, Most: usual.Most / 1.5, PerTurn: 12, Careful: true},
		{Least: usual.Least / 5, Most: usual.Most / 2.5, PerTurn: 14},
	} {
		model, err = m.mesh(ctx, m.sizes)
		if err == nil || isFinal(ctx, err) || errors.Is(err, gmsh.ErrSlow) {
			break
		}
	}
	if !errors.Is(err, errTooFine) && (err != nil || len(model.Nodes) <= manyNodes) {
		return model, err
	}
	coarser := gmsh.Sizes{Least: 2 * m.sizes.Least, Most: m.sizes.Most, PerTurn: 6, Careful: m.sizes.Careful}
	smaller, failure := m.mesh(ctx, coarser)
	if failure == nil {
		m.sizes = coarser
		return smaller, nil
	}
	if isFinal(ctx, failure) {
		return nil, failure
	}
	return model, err
}

// mesh makes a mesh, and checks it against the solid.
func (m *mesher) mesh(ctx context.Context, sizes gmsh.Sizes) (*Model, error) {
	model := &Model{Mesh: &tetra.Mesh{}}
	for _, shape := range m.shapes {
		lump, err := shape.Mesh(ctx, m.folder, sizes)
		if err != nil {
			return nil, err
		}
		model.Append(lump)
	}
	if len(model.Nodes) > mostNodes {
		return nil, refusal{errTooFine}
	}
	if err := m.findFacets(model); err != nil {
		return nil, err
	}
	model.Seams = model.Mesh.Seams()
	if err := model.Untangle(); err != nil {
		return nil, err
	}
	model.VolumeError = model.Volume()/m.fused.Volume() - 1
	if !(math.Abs(model.VolumeError) <= volumeTolerance) {
		return nil, fmt.Errorf("the mesh misses the part's volume by %.1f %%", 100*math.Abs(model.VolumeError))
	}
	return model, nil
}

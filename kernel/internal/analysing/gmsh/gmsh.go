// Package gmsh has the program Gmsh fill a solid with tetrahedra.
package gmsh

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/margay-cad/margay/kernel/internal/analysing/program"
	"github.com/margay-cad/margay/kernel/internal/analysing/tetra"
	"github.com/margay-cad/margay/kernel/internal/base/trimesh"
	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/internal/format/model"
	"github.com/margay-cad/margay/kernel/internal/format/step"
)

// patience is how long one mesh may take. On some faces Gmsh never ends.
const patience = 5 * time.Minute

// ErrSlow is the error for a mesh that has taken too long.
var ErrSlow = fmt.Errorf("%s did not finish in %.0f minutes", program.Gmsh, patience.Minutes())

// Shape is a solid in a form that Gmsh reads.
type Shape struct {
	file    string
	content []byte
	// script makes volumes of the file.
	script string
	// triangles is nil for an exact shape.
	triangles *trimesh.Mesh
}

// Exact returns the shape of B-reps. Where they touch or overlap, their meshes share nodes.
func Exact(ctx context.Context, b *body.Body) (Shape, error) {
	var bodies []model.Body
	for _, member := range b.Members() {
		bodies = append(bodies, model.Body{Name: "body", Solid: member})
	}
	var content bytes.Buffer
	err := step.Write(ctx, &content, "part", bodies)
	// Open CASCADE's own projection takes minutes to put the nodes of a mesh on a long spline surface.
	script := `SetFactory("OpenCASCADE");
Geometry.OCCUseGenericClosestPoint = 1;
Merge "part.step";
`
	if len(bodies) > 1 {
		script += "BooleanFragments{ Volume{:}; Delete; }{ }\n"
	}
	return Shape{file: "part.step", content: content.Bytes(), script: script}, err
}

// Faceted returns the shape of one lump of triangles. Its patches end at creases, and at the borders between zones.
func Faceted(m *trimesh.Mesh, zones []int) Shape {
	var content, elements bytes.Buffer
	fmt.Fprintf(&content, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", len(m.Points))
	for i, p := range m.Points {
		fmt.Fprintln(&content, i+1, p.X, p.Y, p.Z)
	}
	count := 0
	for side, twin := range m.Twins() {
		if int(twin) > side && zones[side/3] != zones[twin/3] {
			from, to := m.Ends(int32(side))
			count++
			fmt.Fprintln(&elements, count, "1 2 0 1", from+1, to+1)
		}
	}
	for _, t := range m.Triangles {
		count++
		fmt.Fprintln(&elements, count, "2 2 0 1", t[0]+1, t[1]+1, t[2]+1)
	}
	fmt.Fprintf(&content, "$EndNodes\n$Elements\n%d\n%s$EndElements\n", count, &elements)
	const script = `Merge "part.msh";
ClassifySurfaces{crease, 1, 1, crease};
CreateGeometry;
Surface Loop(1) = Surface{:};
Volume(1) = {1};
`
	return Shape{file: "part.msh", content: content.Bytes(), script: script, triangles: m}
}

// Mesh returns the elements as Gmsh made them. Some may be tangled.
func (s Shape) Mesh(ctx context.Context, folder *program.Folder, sizes Sizes) (*tetra.Mesh, error) {
	err := folder.Write(s.file, func(w io.Writer) error {
		_, err := w.Write(s.content)
		return err
	})
	if err != nil {
		return nil, err
	}
	err = folder.Write("job.geo", func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "General.AbortOnError = 1;\ncrease = %g;\n%s%s", sizes.crease(), s.script,
			sizes.script(s.triangles))
		return err
	})
	if err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	log, err := folder.Run(limited, program.Gmsh, "job.geo", "-3", "-nt", "1", "-v", "2", "-format", "msh22",
		"-o", "job.msh")
	data := folder.Take("job.msh") // there is one even after a failure
	switch complaint := firstError(log); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		return nil, ErrSlow
	case complaint != "":
		return nil, fmt.Errorf("%s says %.200q", program.Gmsh, complaint)
	case err != nil:
		return nil, err
	}
	mesh, err := Read(data)
	if err != nil {
		return nil, err
	}
	mesh.StraightenStrays() // a node for which Gmsh finds no place on some triangles is at 1e21
	return mesh, nil
}

func firstError(log []byte) string {
	for line := range strings.Lines(string(log)) {
		if kind, text, _ := strings.Cut(line, ":"); strings.TrimSpace(kind) == "Error" {
			return strings.TrimSpace(text)
		}
	}
	return ""
}

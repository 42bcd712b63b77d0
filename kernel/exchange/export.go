package exchange

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/safefile"
	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/solid"
)

// Options says how a solid is written. The zero value gives the defaults.
type Options struct {
	// Tolerance is the most, in millimetres, by which a mesh may stray from the solid.
	Tolerance float64
	// ASCII writes STL as text.
	ASCII bool
}

// MinTolerance is the finest Tolerance. Finer ones give meshes that no memory holds.
const MinTolerance = geom.MinSize

// ExportExtensions lists the formats that Export writes.
func ExportExtensions() []string { return []string{".stl"} }

// CheckExport returns the error that Export would give for a path and options, whatever the solid.
func CheckExport(path string, o Options) error {
	if !slices.Contains(ExportExtensions(), extension(path)) {
		return fmt.Errorf("cannot export %s: the name must end in %s", path, strings.Join(ExportExtensions(), " or "))
	}
	if o.Tolerance != 0 && !(o.Tolerance >= MinTolerance && o.Tolerance <= geom.MaxCoordinate) {
		return fmt.Errorf("the tolerance must be from %.5f to %.0f mm", MinTolerance, geom.MaxCoordinate)
	}
	return nil
}

// Export writes a solid in the format that the path's extension names. If that fails, an old file is left whole.
func Export(ctx context.Context, path string, s *solid.Solid, o Options) error {
	if err := CheckExport(path, o); err != nil {
		return err
	}
	if s.IsEmpty() {
		return errors.New("there is no solid to export")
	}
	m, err := mesh.ForExport(ctx, s, mesh.Options{Chord: o.Tolerance})
	if err != nil {
		return fmt.Errorf("cannot export %s: %w", path, err)
	}
	facets := facetsOf(m)
	if len(facets) == 0 {
		return errors.New("the solid is too small for its distance from the origin: STL cannot tell its corners apart")
	}
	return safefile.Write(path, func(w io.Writer) error {
		if o.ASCII {
			return writeTextSTL(w, facets)
		}
		return writeBinarySTL(w, facets)
	})
}

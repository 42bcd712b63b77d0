package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/exchange"
	"github.com/margay-cad/margay/kernel/vec"
)

type exportCommand struct {
	Source    `embed:""`
	Out       string    `arg:"" help:"The file to write: .stl, .3mf, .obj, .step, .dxf, .svg, or .margay for a document."`
	Tolerance float64   `placeholder:"MM" default:"0.01" help:"How far a mesh may stray from the solid (default: ${default})."`
	Angle     float64   `placeholder:"DEGREES" default:"10" help:"How far a surface may turn between the points of a mesh (default: ${default})."`
	ASCII     bool      `name:"ascii" help:"Write STL as text."`
	Body      []string  `placeholder:"NAME" sep:"none" help:"Write only this body. Without it, all that are not hidden are written."`
	Sketch    string    `placeholder:"NAME" xor:"drawing" help:"Draw this sketch."`
	Face      []float64 `placeholder:"X,Y,Z" xor:"drawing" help:"Draw the flat face nearest this point."`
	Section   []float64 `placeholder:"NX,NY,NZ,X,Y,Z" xor:"drawing" help:"Draw the section at the plane with this normal and point."`
}

func (e *exportCommand) isDrawing() bool {
	return slices.Contains(exchange.DrawingExtensions(), strings.ToLower(filepath.Ext(e.Out)))
}

func (e *exportCommand) Validate() error {
	switch {
	case !(e.Tolerance > 0):
		return errors.New("--tolerance must be more than 0")
	case !(e.Angle > 0):
		return errors.New("--angle must be more than 0")
	case e.Face != nil && len(e.Face) != 3, e.Section != nil && len(e.Section) != 6:
		return errors.New("--face takes three numbers and --section six, with commas between them")
	case e.Section != nil && !(vec.XYZ(e.Section[0], e.Section[1], e.Section[2]).Len() > 0):
		return errors.New("the normal of --section has no direction")
	case (e.Sketch != "" || e.Face != nil || e.Section != nil) && !e.isDrawing():
		return errors.New("--sketch, --face and --section need a file that ends in .dxf or .svg")
	}
	return nil
}

func (e *exportCommand) Run(c *console) error {
	options := exchange.Options{Tolerance: e.Tolerance, Angle: e.Angle / 180 * math.Pi, ASCII: e.ASCII}
	isDocument := strings.EqualFold(filepath.Ext(e.Out), document.Extension)
	if err := exchange.CheckExport(e.Out, options); err != nil && !isDocument && !e.isDrawing() {
		return err
	}
	result, err := e.regenerate(c)
	if err != nil {
		return err
	}
	if err := result.Err(); err != nil {
		return err
	}
	if isDocument {
		return document.Save(e.Out, result.Part)
	}
	bodies, err := e.bodies(result)
	if err != nil {
		return err
	}
	if !e.isDrawing() {
		return exchange.ExportBodies(c.watching("writing"), e.Out, bodies, options)
	}
	outline, err := e.outline(c, result, bodies)
	if err != nil {
		return err
	}
	return outline.Export(e.Out)
}

func (e *exportCommand) bodies(result *document.Result) ([]exchange.Body, error) {
	all := exchange.BodiesOf(result.Bodies())
	for _, name := range e.Body {
		if !slices.ContainsFunc(all, func(b exchange.Body) bool { return b.Name == name }) {
			return nil, fmt.Errorf("--body: the part has no body named %q", name)
		}
	}
	return slices.DeleteFunc(all, func(b exchange.Body) bool { return !slices.Contains(e.Body, b.Name) && (b.Hidden || e.Body != nil) }), nil
}

func (e *exportCommand) outline(c *console, result *document.Result, bodies []exchange.Body) (exchange.Outline, error) {
	if n := e.Section; n != nil {
		return exchange.OutlineOfSection(c.ctx, exchange.Group(bodies), vec.NewFrame(vec.XYZ(n[3], n[4], n[5]), vec.XYZ(n[0], n[1], n[2]), vec.V3{}))
	}
	if n := e.Face; n != nil {
		face, found := exchange.Group(bodies).NearestFace(vec.XYZ(n[0], n[1], n[2]))
		if !found {
			return nil, errors.New("--face: the part has no faces")
		}
		return exchange.OutlineOfFace(face)
	}
	var names []string
	var outlines []exchange.Outline
	for i, f := range result.Part.Features() {
		if s := result.Features[i].Sketch; s != nil {
			if names = append(names, fmt.Sprintf("%q", f.Name)); e.Sketch == "" || e.Sketch == f.Name {
				outlines = append(outlines, exchange.OutlineOfSketch(s))
			}
		}
	}
	if len(outlines) != 1 {
		return nil, fmt.Errorf("say what to draw with --face, --section or --sketch (the sketches are: %s)", strings.Join(names, ", "))
	}
	return outlines[0], nil
}

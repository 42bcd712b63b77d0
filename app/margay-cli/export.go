package main

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/analysis"
	"github.com/margay-cad/margay/kernel/drawing"
	"github.com/margay-cad/margay/kernel/exchange"
	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
)

type exportCommand struct {
	Source    `embed:""`
	Out       string    `arg:"" help:"The file to write: .stl, .3mf, .obj, .step, .dxf, .svg, .pdf, .csv for a parts list, .vtu or .inp for a study, or .margay for a document."`
	Tolerance length    `placeholder:"MM" default:"0.01" help:"How far a mesh may stray from the solid (default: ${default})."`
	Angle     angle     `placeholder:"DEGREES" default:"10" help:"How far a surface may turn between the points of a mesh (default: ${default})."`
	ASCII     bool      `name:"ascii" help:"Write STL as text."`
	Body      []string  `placeholder:"NAME" sep:"none" help:"Write only this body. Without it, all that are not hidden are written."`
	Sketch    string    `placeholder:"NAME" xor:"drawing" help:"Draw this sketch."`
	Face      []float64 `placeholder:"X,Y,Z" xor:"drawing" help:"Draw the flat face nearest this point."`
	Section   []float64 `placeholder:"NX,NY,NZ,X,Y,Z" xor:"drawing" help:"Draw the section at the plane with this normal and point."`
	WithParts bool      `help:"Make OUT a folder that holds an assembly and every file that it links to."`

	SheetOptions `embed:""`
}

// length and angle take what a number field takes, and hold millimetres and degrees.
type (
	length float64
	angle  float64
)

func (l *length) UnmarshalText(text []byte) error {
	value, err := expr.Eval(string(text), expr.Length, nil)
	*l = length(value)
	return err
}

func (a *angle) UnmarshalText(text []byte) error {
	value, err := expr.Eval(string(text), expr.Angle, nil)
	*a = angle(value)
	return err
}

func (e *exportCommand) isDrawing() bool {
	return slices.Contains(exchange.DrawingExtensions(), strings.ToLower(filepath.Ext(e.Out)))
}

func (e *exportCommand) options() exchange.Options {
	return exchange.Options{Tolerance: float64(e.Tolerance), Angle: float64(e.Angle) / 180 * math.Pi, ASCII: e.ASCII}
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
	d, kind, err := e.open(c)
	if err != nil {
		return err
	}
	if _, isStudy := d.(*analysis.Study); isStudy { // its PDF is a report, and no sheet
		return kind.export(e, c, d)
	}
	_, isDrawing := d.(*drawing.Drawing)
	if err := e.checkSheetOptions(isDrawing); err != nil {
		return err
	}
	if e.makesSheet() && !isDrawing {
		return e.writeAutomatic(c, d)
	}
	return kind.export(e, c, d)
}

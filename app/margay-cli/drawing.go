package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/margay-cad/margay/kernel/assembly"
	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/drawing"
	"github.com/margay-cad/margay/kernel/page"
)

// SheetOptions are those of the automatic sheet, and of a drawing.
type SheetOptions struct {
	Drawing    bool   `help:"Make the automatic sheet, as .svg, .dxf, or a .margay drawing. A model's .pdf always is one."`
	Paper      string `placeholder:"SIZE" help:"Its size: A4 to A0, or A to E."`
	Scale      string `placeholder:"1:2" help:"Its scale."`
	ThirdAngle bool   `help:"Lay it out in the third angle, as a model in inches is anyway."`
	Sheet      int    `placeholder:"N" help:"Write only this sheet of a drawing."`
}

type drawingReport struct {
	Model       string             `json:"model"`
	Valid       bool               `json:"valid"`
	Sheets      []sheetReport      `json:"sheets"`
	Views       []annotationReport `json:"views"`
	Annotations []annotationReport `json:"annotations"`
}

type sheetReport struct {
	Size  string `json:"size"`
	Scale string `json:"scale"`
}

type annotationReport struct {
	ID     int       `json:"id"`
	Name   string    `json:"name"`
	Text   string    `json:"text,omitempty"`
	Values []float64 `json:"values,omitempty"`
	Error  string    `json:"error,omitempty"`
}

// render gives the values of --set to the drawing's model.
func (s *Source) render(c *console, d *drawing.Drawing) (*drawing.Result, error) {
	if source, has := d.Source(); has && len(s.Set) > 0 {
		source.Parameters = append(source.Parameters[:len(source.Parameters):len(source.Parameters)], s.changes()...)
		d = d.WithSource(source)
	}
	defer c.wipeProgress()
	return drawing.Render(c.watching("drawing"), d, nil, nil)
}

// reportDrawing reports even where an item has failed, and then fails too.
func (i *infoCommand) reportDrawing(c *console, d *drawing.Drawing) error {
	result, err := i.render(c, d)
	if err != nil {
		return err
	}
	r := drawingReport{Model: d.ModelName(), Valid: result.Err() == nil}
	for _, s := range drawing.ItemsOf[*drawing.Sheet](d) {
		r.Sheets = append(r.Sheets, sheetReport{cmp.Or(s.Size, "A4"), drawing.ScaleName(result.Scale(s.ID))})
	}
	r.Views, r.Annotations = describeDrawn[*drawing.View](result), describeDrawn[*drawing.Annotation](result)
	return cmp.Or(i.print(c, r), result.Err())
}

func describeDrawn[T drawing.Item](result *drawing.Result) []annotationReport {
	reports := []annotationReport{}
	for _, item := range drawing.ItemsOf[T](result.Drawing) {
		id := item.Head().ID
		r := annotationReport{ID: int(id), Name: result.Name(id), Text: result.Text(id), Values: result.Values(id)}
		if err := result.Problem(id); err != nil {
			r.Text, r.Error = "", err.Error()
		}
		reports = append(reports, r)
	}
	return reports
}

func (r drawingReport) write(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "model\t%s\n", r.Model)
	for i, s := range r.Sheets {
		fmt.Fprintf(w, "sheet %d\t%s at %s\n", i+1, s.Size, s.Scale)
	}
	for _, items := range [][]annotationReport{r.Views, r.Annotations} {
		fmt.Fprintln(w)
		for _, item := range items {
			if item.Error != "" {
				item.Text = "failed: " + item.Error
			}
			fmt.Fprintf(w, "  %s\t%s\n", item.Name, item.Text)
		}
	}
	return w.Flush()
}

func (e *exportCommand) makesSheet() bool {
	return e.Drawing || strings.EqualFold(filepath.Ext(e.Out), ".pdf")
}

func (e *exportCommand) checkSheetOptions(isDrawing bool) error {
	switch {
	case (isDrawing || e.makesSheet()) && (e.Body != nil || e.Sketch != "" || e.Face != nil || e.Section != nil ||
		e.WithParts):
		return errors.New("--body, --sketch, --face, --section and --with-parts do not apply to a sheet")
	case (isDrawing || !e.makesSheet()) && (e.Paper != "" || e.Scale != "" || e.ThirdAngle):
		return errors.New("--paper, --scale and --third-angle are for the automatic sheet of a model")
	case !isDrawing && e.Sheet != 0:
		return errors.New("--sheet needs a drawing")
	}
	return nil
}

// writeAutomatic makes the sheet of a model. As a document it is linked to the model's file.
func (e *exportCommand) writeAutomatic(c *console, model document.Document) error {
	source := assembly.Source{Stored: model, Name: strings.TrimSuffix(filepath.Base(e.File), filepath.Ext(e.File))}
	if isDocument(e.File) || hasSeveralBodies(c, model) { // Through a link, a STEP file keeps its tree.
		link, err := filepath.Abs(e.File)
		if err != nil {
			return err
		}
		if out, _ := filepath.Abs(e.Out); out == link {
			return errors.New("the drawing would take the place of its model: give it another name")
		}
		source = assembly.Source{Link: link}
	}
	settings := drawing.SettingsFor(model, time.Now())
	if e.ThirdAngle {
		settings.Projection = drawing.ThirdAngle
	}
	result, err := e.render(c, drawing.New().WithSource(source).WithSettings(settings))
	if err != nil {
		return err
	}
	if result, err = result.Make(c.ctx, drawing.Sheet{Size: strings.ToUpper(e.Paper), Scale: e.Scale}); err != nil {
		return err
	}
	return e.writeSheets(result)
}

func hasSeveralBodies(c *console, model document.Document) bool {
	part, isPart := model.(*document.Part)
	if !isPart {
		return false
	}
	result, err := document.Regenerate(c.ctx, part, nil)
	return err == nil && len(result.Bodies()) > 1
}

func (e *exportCommand) writeDrawing(c *console, d *drawing.Drawing) error {
	result, err := e.render(c, d)
	if err != nil {
		return err
	}
	return e.writeSheets(result)
}

// writeSheets writes nothing that has a red item, as it might be sent to a shop unseen.
func (e *exportCommand) writeSheets(result *drawing.Result) error {
	if err := result.Err(); err != nil {
		return err
	}
	if isDocument(e.Out) {
		return document.Save(e.Out, result.Drawing)
	}
	pages := result.Pages()
	if e.Sheet < 0 || e.Sheet > len(pages) {
		return fmt.Errorf("--sheet: the drawing has sheets 1 to %d", len(pages))
	} else if e.Sheet > 0 {
		pages = pages[e.Sheet-1 : e.Sheet]
	}
	return page.Export(e.Out, pages)
}

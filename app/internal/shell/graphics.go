package shell

import (
	"fmt"
	"slices"
	"strings"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/render"
	"github.com/margay-cad/margay/workbench"
	"github.com/margay-cad/margay/workbench/ui"
)

const graphicsWidth, graphicsTerm, graphicsPadding = 350, 92, 16

// graphics is the state of the Graphics panel.
type graphics struct {
	open  bool
	stats render.Stats // as last shown
}

// viewStyle is a style as the user meets it. Its name is in its command, its icon and the settings.
type viewStyle struct {
	style            render.Style
	name, label, tip string
}

var viewStyles = []viewStyle{
	{render.ShadedWithEdges, "shaded-edges", "Shaded with edges", "Show faces, edges and outlines."},
	{render.Shaded, "shaded", "Shaded", "Show faces alone."},
	{render.Wireframe, "wireframe", "Wireframe", "Show every edge, and no faces."},
	{render.HiddenLine, "hidden-line", "Hidden line", "Show the edges that faces do not hide."},
}

func (s *shell) viewStyle() render.Style {
	return viewStyles[max(0, slices.IndexFunc(viewStyles, func(v viewStyle) bool { return v.name == s.settings.Style }))].style
}

func (s *shell) addGraphicsCommands() {
	for _, v := range viewStyles {
		s.bench.Commands.Add(ui.Command{
			ID: "view." + v.name, Label: v.label, Icon: "style-" + v.name, Tip: v.tip, Menu: "View/Style",
			Enabled: func() bool { return s.bench.Name() != workbench.Start },
			Checked: func() bool { return s.viewStyle() == v.style },
			Run: func() {
				s.settings.Style = v.name
				s.keepSettings()
			},
		})
	}
	s.bench.Commands.Add(ui.Command{
		ID: "help.graphics", Label: "Graphics", Icon: "graphics", Menu: "Help", Tip: "See what the graphics driver can do, and choose a render path.",
		Checked: func() bool { return s.graphics.open }, Run: func() { s.graphics.open = !s.graphics.open },
	})
}

// applyStyle gives the viewport's scene the chosen style.
func (s *shell) applyStyle(scene *render.Scene) {
	scene.Style = s.viewStyle()
	for i := range scene.Bodies {
		// Edges are dark in both themes, to lie on faces. Without faces they lie on the background, as text does.
		if body := &scene.Bodies[i]; body.EdgeColor == s.Theme.Inks[ui.Edge] && (scene.Style == render.Wireframe || scene.Style == render.HiddenLine) {
			body.EdgeColor = s.Theme.Text
		}
	}
}

// busy reports whether the window is going to show more without being asked.
func (s *shell) busy() bool { return s.bench.Busy() || s.window.Renderer.Refining() }

// graphicsPanel passes on what the renderer has to say, and floats the panel over the status bar's cell. It is not
// modal, so that the model can be turned while its figures show.
func (s *shell) graphicsPanel() {
	renderer := s.window.Renderer
	if notice := renderer.Notice(); notice != nil {
		s.bench.Tell(ui.Note{Text: ui.Sentence(notice), Tone: ui.Caution})
	}
	if !s.graphics.open {
		return
	}
	s.floating("graphics panel", workArea().Max.Sub(vec.XY(8, 8)), vec.XY(1, 1), vec.XY(graphicsPadding, 12), func() {
		imgui.InternalBringWindowToDisplayFront(imgui.InternalCurrentWindow())
		defer widget.PushLayout(vec.V2{}, vec.XY(0, 4))()
		s.Text("Graphics", widget.Along(widget.Space(vec.XY(graphicsWidth-24, 24)), 0), widget.Style{Size: 17, Strong: true})
		imgui.SameLine()
		if s.IconButton("graphics/close", "close", 24) {
			s.graphics.open = false
		}
		report, stats := renderer.Report(), renderer.Stats()
		s.graphics.stats = stats
		s.graphicsFact("Driver", report.Renderer)
		s.graphicsFact("OpenGL", report.GLVersion)
		s.graphicsFact("Offers", offers(report))
		widget.Space(vec.XY(0, 4))
		for _, path := range render.Paths() {
			s.pathRow(path, report)
		}
		s.graphicsFact("Drawn", fmt.Sprintf("%d triangles, %d lines", stats.Triangles, stats.Lines))
		s.graphicsFact("Pieces", fmt.Sprintf("%d drawn, %d culled, %d masked", stats.Pieces, stats.Culled, stats.Masks))
		s.graphicsFact("Cached", fmt.Sprintf("%.1f of %d MB", float64(stats.Bytes)/(1<<20), stats.Budget>>20))
	})
}

// keepGraphicsCurrent asks for another frame if the one just painted has outdated the panel's figures.
func (s *shell) keepGraphicsCurrent() {
	if s.graphics.open && s.graphics.stats != s.window.Renderer.Stats() {
		s.window.Wake()
	}
}

func offers(report render.Report) string {
	var offers []string
	for _, offer := range []struct {
		has  bool
		text string
	}{
		{report.Software, "a software rasteriser"}, {report.Core, "a core profile"}, {report.Shading != "", "GLSL " + report.Shading},
		{report.Buffers, "vertex buffers"}, {true, fmt.Sprint("textures up to ", report.MaxTexture)},
	} {
		if offer.has {
			offers = append(offers, offer.text)
		}
	}
	return capitalised(strings.Join(offers, ", "))
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

func (s *shell) graphicsFact(term, text string) {
	s.Paragraph(term, s.Small(), graphicsTerm)
	imgui.SameLineV(graphicsPadding+graphicsTerm, 0)
	s.Paragraph(text, widget.Style{Size: s.Small().Size}, graphicsWidth-graphicsTerm)
}

// pathRow lays out the button that switches to a path, and what the probe made of it.
func (s *shell) pathRow(path render.Path, report render.Report) {
	score, works := report.SelfTests[path]
	if s.Button(widget.Button{
		Name: "graphics/" + string(path), Label: capitalised(string(path)), Size: vec.XY(graphicsTerm-12, buttonHeight),
		Primary: path == report.Path, Disabled: !works,
	}) {
		if err := s.window.Renderer.Use(path); err != nil {
			s.bench.Fail(err)
		}
	}
	method := map[render.Path]string{render.High: "Transform feedback", render.Medium: "Float textures", render.Low: "The processor"}[path]
	finding := capitalised(report.PassedOver[path] + ".")
	if works {
		finding = fmt.Sprintf("%.1f million vertices/s, error %.0e", score.Rate/1e6, score.Miss)
	}
	if path == report.Path {
		method += ", in use"
	}
	imgui.SameLineV(graphicsPadding+graphicsTerm, 0)
	imgui.BeginGroup()
	pop := widget.PushLayout(vec.V2{}, vec.V2{})
	s.Paragraph(method, widget.Style{Size: s.Small().Size, Strong: true}, graphicsWidth-graphicsTerm)
	s.Paragraph(finding, s.Small(), graphicsWidth-graphicsTerm)
	widget.Space(vec.XY(0, 6))
	pop()
	imgui.EndGroup()
}

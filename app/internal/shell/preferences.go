package shell

import (
	"fmt"
	"slices"

	"github.com/AllenDang/cimgui-go/imgui"

	"github.com/margay-cad/margay/app/internal/widget"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// scales are the interface scales on offer, in percent. 0 follows the system.
var scales = []int{0, 100, 125, 150, 200}

// preferencesSheet applies each choice at once.
func (s *shell) preferencesSheet() {
	const term = 124
	before, p := s.settings.Preferences, &s.settings.Preferences
	choose := func(label string, selected int, options ...string) int {
		s.Text(label, widget.Along(widget.Space(vec.XY(term-8, 28)), 0), s.Muted())
		imgui.SameLine()
		return s.Choose("preference/"+label, ui.Choice{Options: options, Selected: selected}, modalWidth-term)
	}
	either := func(label string, value *bool, off, on string) {
		*value = choose(label, slices.Index([]bool{false, true}, *value), off, on) == 1
	}
	s.heading("Preferences")
	widget.Space(vec.XY(0, 2))
	either("New parts in", &p.Inches, "Millimetres", "Inches")
	either("Theme", &p.Dark, "Light", "Dark")
	labels, selected := []string{"System"}, slices.Index(scales, int(p.Scale*100))
	for _, percent := range scales[1:] {
		labels = append(labels, fmt.Sprint(percent, " %"))
	}
	if i := choose("Interface scale", selected, labels...); i != selected {
		p.Scale = float64(scales[i]) / 100
	}
	widget.Space(vec.XY(0, 4))
	s.Paragraph("Navigation", widget.Style{Strong: true}, modalWidth)
	either("Orbit with", &p.MiddleOrbits, "Right drag", "Middle drag")
	either("Scrolling up", &p.ReverseZoom, "Zooms in", "Zooms out")
	either("Standard views", &p.InstantViews, "Glide", "Jump")
	s.Paragraph("The other drag pans. On a touchpad, drag with Ctrl to orbit or Shift to pan.", s.Small(), modalWidth)
	if *p != before {
		s.applySettings()
		s.keepSettings()
	}
	if s.answers("Close") == 0 {
		s.sheet = nil
	}
}

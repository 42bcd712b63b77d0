package workbench

import (
	"fmt"
	"slices"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/ui"
)

// profileTool is the half of a dialog that picks a sketch and its regions.
type profileTool struct {
	*dialog
	profile *document.Profile
	changed func()
	main    *ui.Number // the field that has the keyboard

	sketch  *tracedSketch // nil where the sketch failed
	regions []profile.Region
	chosen  []bool
	loops   [][][]vec.V3 // of each region
	hot     int          // the region under the pointer, or -1
	touched bool         // the user has picked regions, so that none means none
}

func newProfileTool(d *dialog, p *document.Profile, changed func()) *profileTool {
	return &profileTool{dialog: d, profile: p, changed: changed, hot: -1}
}

func (t *profileTool) start(whole tool) {
	t.main.WantsFocus = true
	t.startTool(whole)
	t.rebuilt()
}

func (t *profileTool) changeAndRefocus() {
	t.main.WantsFocus = true
	t.changed()
}

// rebuilt reads the sketch's regions, whenever the sketch is another or has changed.
func (t *profileTool) rebuilt() {
	traced := t.model.sketches[t.profile.Sketch]
	if traced == t.sketch {
		return
	}
	t.sketch, t.regions, t.chosen, t.loops, t.hot = traced, nil, nil, nil, -1
	if traced == nil || traced.outcome.Arrangement == nil {
		return
	}
	// Where there is no pick to show, the feature's own failure says why.
	used, _ := traced.outcome.FindRegions(t.profile.Regions)
	inside := map[vec.V2]bool{}
	for _, region := range used {
		inside[region.InteriorPoint()] = true
	}
	t.regions = traced.outcome.Arrangement.Regions()
	for _, region := range t.regions {
		t.chosen, t.loops = append(t.chosen, inside[region.InteriorPoint()]), append(t.loops, traced.tracer.Regions(region))
	}
}

func (t *profileTool) lack() string {
	if t.touched && len(t.profile.Regions) == 0 {
		return "Click a region of the sketch."
	}
	return ""
}

func (t *profileTool) field() ui.Pick {
	f, _ := t.part.Feature(t.profile.Sketch)
	pick := ui.Pick{Label: "Profile", Icon: "sketch", Value: f.Name, Prompt: "Click a sketch", Active: true}
	if len(t.regions) > 1 {
		count := 0
		for _, chosen := range t.chosen {
			if chosen {
				count++
			}
		}
		pick.Detail = fmt.Sprintf("%d of %d regions", count, len(t.regions))
		if count > 0 {
			pick.Clear = func() {
				clear(t.chosen)
				t.useChosen()
			}
		}
	}
	return pick
}

func (t *profileTool) useChosen() {
	t.touched, t.profile.Regions = true, nil
	for i, region := range t.regions {
		if t.chosen[i] {
			t.profile.Regions = append(t.profile.Regions, t.sketch.outcome.RegionRef(region))
		}
	}
	t.changeAndRefocus()
}

func (t *profileTool) accepts(picked target) bool {
	return picked.feature != t.profile.Sketch && t.model.sketches[picked.feature] != nil
}

func (t *profileTool) pick(picked target, _ ui.Event) {
	if t.main.WantsFocus = true; picked.kind == feature {
		*t.profile, t.touched = document.Profile{Sketch: picked.feature}, false
		t.rebuilt()
		t.changed()
	}
}

func (t *profileTool) sketchPoint(e ui.Event) (vec.V2, bool) {
	if t.sketch == nil || e.Action == ui.Leave || t.hover.kind != nothing {
		return vec.V2{}, false
	}
	return t.view.Camera.OnPlane(t.sketch.outcome.Frame, e.At)
}

func (t *profileTool) mouse(e ui.Event) bool {
	t.hot = -1
	if p, ok := t.sketchPoint(e); ok {
		t.hot = slices.IndexFunc(t.regions, func(region profile.Region) bool { return region.Contains(p) })
	}
	if t.hot < 0 || e.Action != ui.Press || e.Button != ui.Left {
		return false
	}
	t.chosen[t.hot] = !t.chosen[t.hot]
	t.useChosen()
	return true
}

func (t *profileTool) decorate(scene *ui.Scene) {
	t.model.tintFeature(scene, t.id, ui.PreviewFace)
	if t.sketch == nil {
		return
	}
	shade := ui.Mark{Ink: ui.AccentWash, OnTop: true}
	for i, chosen := range t.chosen {
		if chosen {
			shade.Lines = append(shade.Lines, t.loops[i]...)
		}
	}
	scene.Marks = append(scene.Marks, shade, ui.Mark{Curves: t.sketch.curves, Ink: ui.Accent, Width: 1.5, OnTop: true})
	if t.hot >= 0 {
		scene.Marks = append(scene.Marks, ui.Mark{Lines: t.loops[t.hot], Ink: ui.HoveredWash, OnTop: true},
			ui.Mark{Lines: t.loops[t.hot], Ink: ui.Hovered, Width: 2, OnTop: true})
	}
}

package part

import (
	"cmp"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/workbench/ui"
)

// A feature may stand on a plane, at the point of its fields x and y. Those may be measured from a centre.
const (
	placeField  = "on"
	centreField = "centre"
)

// featureTool is the dialog of any kind of feature: a row for each field of its definition.
type featureTool struct {
	*dialog
	kind       featureKind
	definition document.Definition
	all        []document.Field // of the definition
	numbers    map[string]*ui.Number
	active     string                      // the field that picks go to
	found      map[string][]document.Found // what each field's references stand for; a lost one has no role
	invited    bool                        // the user made that field the active one
	regions    regionPicker
	arrows     arrows
	dials      dials
	way        wayFinder
}

// newFeature opens the dialog of a new feature, with what is selected already in it.
func newFeature(s *session, kind featureKind) {
	profile := s.guess().likelyProfile(kind)
	var picks []pick
	for _, t := range s.Selection {
		if profile.Face.Kind == document.NoRef {
			picks = append(picks, s.guess().picksOf(t))
		}
	}
	s.endTool()
	s.onceBuilt(func() {
		definition := document.WithField(kind.fresh, document.ProfileField, func(f document.Field) {
			*f.Profile = profile
		})
		definition = s.guess().inOwnUnits(s.guess().withSelection(definition, picks))
		if kind.prepare != nil {
			definition = kind.prepare(s.guess(), definition)
		}
		d := dialogAdding(s, definition)
		startFeature(s, d, definition, func() {
			traced := s.model.sketches[profileOf(definition).Sketch]
			if traced != nil && traced.outcome.Frame.Z.Cross(s.View.Goal().Frame.Z).Len() < 0.05 {
				s.TurnTo(aslant(traced.outcome.Frame)) // seen square on, a solid looks like its sketch
			}
			s.revealBeyond(d.extent)
		})
	})
}

func startFeature(s *session, d *dialog, definition document.Definition, then func()) {
	t := &featureTool{
		dialog: d, kind: kindOf(definition), definition: definition, all: document.Fields(definition),
		numbers: map[string]*ui.Number{},
	}
	t.regions.hot = -1
	var whole tool = t
	if t.kind.extend != nil {
		whole = t.kind.extend(t)
	}
	if lacking := t.lack(); lacking != "" {
		d.withhold(lacking)
	}
	s.startTool(whole)
	t.readPicks()
	t.advance()
	if then != nil {
		then()
	}
}

// fields returns the fields that are worth showing: those about bodies only where there is a choice of them.
func (t *featureTool) fields() []document.Field {
	bodies := 0
	if t.model.result != nil {
		bodies = len(t.stage().Bodies())
	}
	return slices.DeleteFunc(slices.Clone(t.all), func(f document.Field) bool {
		return f.Name == "level" && !*f.Flag && !t.picksCone() || f.Name == "new-body" && bodies == 0 && !*f.Flag ||
			f.Roles == document.AsBody|document.Optional && bodies < 2 && len(f.Picked()) == 0
	})
}

func (t *featureTool) picksCone() bool {
	return slices.ContainsFunc(t.found["face"], func(found document.Found) bool {
		return slices.ContainsFunc(found.Faces, func(f solid.Face) bool {
			_, isCone := f.Surface().(geom.Cone)
			return isCone
		})
	})
}

func (t *featureTool) field(name string) document.Field {
	for _, f := range t.all {
		if f.Name == name {
			return f
		}
	}
	return document.Field{}
}

func (t *featureTool) lack() string {
	for _, f := range t.all {
		if f.Lacking() {
			return t.promptFor(f)
		} else if f.Profile != nil && t.regions.touched && len(f.Profile.Regions) == 0 {
			return "Click a region of the sketch."
		}
	}
	return ""
}

func (t *featureTool) promptFor(f document.Field) string {
	what := f.Roles.String()
	if f.Profile != nil {
		what = map[bool]string{false: "a sketch", true: "a sketch or a flat face"}[t.kind.sweepsFaces]
	}
	if strings.HasSuffix(what, " "+strings.TrimSuffix(f.Name, "s")) {
		return "Click " + what + "."
	}
	return "Click " + what + " for “" + labelOf(f.Name) + "”."
}

func (t *featureTool) waiting() bool {
	return t.invited || t.isLost(t.active) || t.field(t.active).Lacking()
}

func (t *featureTool) redefine(definition document.Definition) {
	t.definition, t.all = definition, document.Fields(definition)
	t.way = wayFinder{chosen: t.way.chosen}
	t.define(definition, t.lack())
	t.readPicks()
}

// edit changes a field, and gives the keyboard back to the first number.
func (t *featureTool) edit(name string, change func(document.Field)) {
	t.redefine(document.WithField(t.definition, name, change))
	t.focus()
}

func (t *featureTool) focus() {
	if f, ok := t.mainField(); ok {
		t.numberFor(f).WantsFocus = true
	}
}

// mainField returns the number that has the keyboard.
func (t *featureTool) mainField() (main document.Field, ok bool) {
	for _, f := range t.fields() {
		if f.Formula != nil && (!ok || f.Name == t.kind.main) {
			main, ok = f, true
		}
	}
	return main, ok
}

func (t *featureTool) isLost(name string) bool {
	return slices.ContainsFunc(t.found[name], func(found document.Found) bool { return found.Roles == 0 })
}

// advance makes the first field that needs a pick the active one. With none, that is the profile, or else the one it
// was.
func (t *featureTool) advance() {
	t.focus()
	t.invited = false
	fields := t.fields()
	for _, suits := range []func(document.Field) bool{
		document.Field.Lacking,
		func(f document.Field) bool { return t.isLost(f.Name) },
		func(f document.Field) bool { return f.Profile != nil },
		func(f document.Field) bool { return f.Name == t.active },
		func(f document.Field) bool {
			return f.Roles != 0 && (f.Roles&document.Optional == 0 || f.Refs != nil || f.Name == placeField)
		},
	} {
		if i := slices.IndexFunc(fields, suits); i >= 0 {
			t.active = fields[i].Name
			return
		}
	}
	t.active = ""
}

func (t *featureTool) rebuilt() {
	t.readPicks()
	t.findWay()
}

func (t *featureTool) readPicks() {
	t.readRegions()
	if t.model.outcome(t.id) == nil && !t.changed {
		return
	}
	t.found = map[string][]document.Found{}
	for _, f := range t.all {
		for _, ref := range f.Picked() {
			found, _ := t.stage().Find(ref) // what is lost has no role
			found.Roles &= f.Roles
			t.found[f.Name] = append(t.found[f.Name], found)
		}
	}
}

func (t *featureTool) Mouse(e ui.Event) bool {
	t.regions.hot = -1
	if t.dials.held == nil && t.arrows.mouse(t.session, t.grips(), e) {
		t.dials.hot = ""
		return true
	}
	return t.dials.mouse(t.session, t.rings(), e) || t.pointAtRegion(e)
}

func (t *featureTool) Decorate(scene *ui.Scene) {
	t.model.tintFeature(scene, t.id, ui.PreviewFace)
	t.regions.decorate(scene)
	t.showPicks(scene)
	for _, sheet := range t.painter().sheets() {
		if loop := sheet.loops(); sheet.target.feature == t.id {
			scene.Marks = append(scene.Marks, ui.Mark{Lines: loop, Ink: ui.AccentWash},
				ui.Mark{Lines: loop, Ink: ui.Accent, Width: 1.8})
		}
	}
	// A cut that failed, or that lies inside the body, would otherwise show nothing.
	outcome := t.model.outcome(t.id)
	if outcome != nil && outcome.Tool != nil && !outcome.Tool.IsMesh() && len(outcome.Tool.Edges()) < 2000 {
		ghost := ui.Mark{
			Ink: cmp.Or(map[document.State]ui.Ink{document.Failed: ui.Fault}[outcome.State], ui.Accent), Width: 1,
			OnTop: true,
		}
		for _, edge := range outcome.Tool.Edges() {
			ghost.Curves = append(ghost.Curves, edge.Segment())
		}
		scene.Marks = append(scene.Marks, ghost)
	}
}

func (t *featureTool) Draw(canvas ui.Canvas) {
	for _, all := range t.found {
		for _, found := range all {
			if found.Roles&^document.AsSketch == document.AsPoint {
				canvas.Dot(t.View.Camera.Project(found.Point), 4.5, ui.Selected, ui.Paper)
			}
		}
	}
	t.dials.draw(canvas, t.rings())
	t.arrows.draw(canvas, t.View.Camera, t.grips())
}

package part

import (
	"cmp"
	"slices"
	"sync"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/workbench/internal/panel"
	"github.com/margay-cad/margay/workbench/ui"
)

// featureKind is what the window adds to a kind of feature. Its dialog follows from the fields of its definition.
type featureKind struct {
	// fresh is the definition that a new one starts from. Its kind gives the command's id, label and icon.
	fresh         document.Definition
	shortcut, tip string
	icon, menu    string // where they are not its kind, and "Part"
	divider       bool
	needs         need
	// aliases are what other programs call it.
	aliases []string
	// sweepsFaces lets a flat face be its profile, and findsWay lets its dialog try the other direction.
	sweepsFaces, findsWay bool
	// main names the number that has the keyboard, where that is not the first.
	main string
	// standardsAfter names the choice under which the sizes that a standard gives are shown.
	standardsAfter string
	// prepare suits a new definition to the model, after the selection has been put into it. It may be nil.
	prepare func(guesser, document.Definition) document.Definition
	// extend wraps the dialog in a tool that does more. It may be nil.
	extend func(*featureTool) tool
	// checks refuse values in the number fields that they are named for.
	checks map[string]func(float64) error
}

// need is what a part must have for a kind of feature to be offered.
type need uint8

const (
	needsSketch need = 1 << iota
	needsBody
)

func (k featureKind) isOffered(s *session) bool {
	hasProfile := k.needs&needsSketch == 0 || s.guess().likelySketch() != 0 || k.sweepsFaces && s.hasBody()
	return hasProfile && (k.needs&needsBody == 0 || s.hasBody())
}

func (n need) String() string {
	return [...]string{
		"", "a sketch: click Sketch first", "a body: add a pad or a primitive first", "a body and a sketch",
	}[n]
}

// featureKinds lists the kinds in the order of the menu.
func featureKinds() []featureKind {
	return slices.Concat(datumKinds(), profileKinds(), holeKinds(), sweptKinds(), primitiveKinds(), blendKinds(),
		faceKinds(), patternKinds(), bodyKinds())
}

var kindsByName = sync.OnceValue(func() map[string]featureKind {
	kinds := map[string]featureKind{}
	for _, kind := range featureKinds() {
		kinds[kind.fresh.Kind()] = kind
	}
	return kinds
})

func kindOf(definition document.Definition) featureKind { return kindsByName()[definition.Kind()] }

func iconOf(definition document.Definition) string {
	if imported, ok := definition.(document.Import); ok && imported.IsMesh() {
		return "mesh"
	}
	return cmp.Or(kindOf(definition).icon, definition.Kind())
}

func positive(names ...string) map[string]func(float64) error {
	checks := map[string]func(float64) error{}
	for _, name := range names {
		checks[name] = ui.Positive
	}
	return checks
}

func datumKinds() []featureKind {
	const menu = "Planes and axes"
	return []featureKind{{
		fresh: document.Plane{}, icon: "plane-offset", shortcut: "L", menu: menu,
		tip:     "Make a plane to sketch on: offset, at an angle, through points, and more.",
		aliases: []string{"datum plane", "work plane", "construction plane"},
	}, {
		fresh: document.Axis{}, icon: "datum-axis", menu: menu, tip: "Make an axis to turn about, or to repeat along.",
	}, {
		fresh: document.Point{}, icon: "datum-point", menu: menu, tip: "Make a point to build planes and axes on.",
	}}
}

// labelOf turns the name of a field, an option or a kind into words for the screen.
func labelOf(name string) string { return cmp.Or(spelledOut()[name], panel.Label(name)) }

// spelledOut has the labels of the names that are too terse for a dialog.
var spelledOut = sync.OnceValue(func() map[string]string {
	return map[string]string{
		"noted": "Only noted, not modelled", "modelled": "Model the thread", "blunt": "No chamfer to lead in",
		"partial": "Only part of the length", "level": "Keep lines level on a cone",
		document.MetricCoarse:  "Metric coarse",
		document.HeatSetInsert: "Heat-set insert", "about-x": "About X", "about-y": "About Y", "about-z": "About Z",
	}
})

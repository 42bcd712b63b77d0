package freecad

import (
	"image/color"
	"slices"
	"strings"
	"sync"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/format/fcstd"
	"github.com/margay-cad/margay/kernel/internal/format/occ"
	"github.com/margay-cad/margay/kernel/sketch"
	"github.com/margay-cad/margay/kernel/vec"
)

// item is an object of the document, with what it has become.
type item struct {
	*fcstd.Object
	// parent is the body, the part or the origin whose coordinates it is in.
	parent   *item
	formulas map[string]string
	// shape is the stored one, in the document's coordinates. It is empty where there is none.
	shape  func() (*occ.Shape, error)
	stored *storedSolids
	// claims counts the solids that are still to be made from it, and one more if it is shown itself.
	claims        int
	begun, isUsed bool

	// feature bears its label, and last is the one after which it was whole.
	feature, last document.FeatureID
	// tools are the features that a pattern of it repeats.
	tools []document.FeatureID
	// bodies are those that it still has, and made those that it had at first.
	bodies, made []document.BodyID
	// drift is how far it is from its stored shape, which what is made from it inherits.
	drift float64
	// colours run in parallel with the bodies, where those have kept their own.
	colours []color.NRGBA

	// Of a sketch: its constraints, its construction lines, and its dimensions by the places of their constraints.
	constraints []*fcstd.Element
	axes        []sketch.ID
	dimensions  map[int]sketch.ID
}

// survey returns the items in the order of the document, each with its parent and its claims.
func (t *translator) survey() (all []*item) {
	for _, o := range t.document.Objects {
		it := &item{Object: o, formulas: map[string]string{}, constraints: o.Value("Constraints").All("Constrain")}
		for path, formula := range o.Formulas() {
			if i, ok := it.constraintAt(path); ok {
				path = constraintPath(i)
			}
			it.formulas[path] = formula
		}
		it.shape = sync.OnceValues(it.readShape)
		t.items[o], all = it, append(all, it)
	}
	for _, it := range all {
		for _, member := range t.contents(it) {
			if member.parent == nil && it.isContainer() && it.depth() < maxDepth && !it.isWithin(member) {
				member.parent = it
			}
		}
	}
	for _, it := range all {
		for _, input := range t.solidsOf(it) {
			input.claims, input.isUsed = input.claims+1, true
		}
	}
	for _, it := range all {
		if it.isShown() {
			it.claims++
		}
	}
	return all
}

// maxDepth bounds the nesting of groups.
const maxDepth = 100

func (it *item) depth() (n int) {
	for ; it.parent != nil; it = it.parent {
		n++
	}
	return n
}

func (it *item) isWithin(other *item) bool {
	return it != nil && (it == other || it.parent.isWithin(other))
}

func (t *translator) itemsOf(objects ...*fcstd.Object) (items []*item) {
	for _, o := range objects {
		if o != nil {
			items = append(items, t.items[o])
		}
	}
	return items
}

func (t *translator) contents(it *item) []*item {
	return t.itemsOf(slices.Concat(it.Members("Group"), it.Members("Origin"), it.Members("OriginFeatures"),
		it.Members("ElementList"))...)
}

func (it *item) is(types ...string) bool { return slices.Contains(types, it.Type) }

// isContainer reports whether it gives its members their coordinates. A plain group only sorts them.
func (it *item) isContainer() bool {
	return it.Has("Origin") || it.Has("OriginFeatures") || it.is("PartDesign::Boolean") ||
		len(it.Members("ElementList")) > 0
}

func (it *item) isBody() bool { return it.is("PartDesign::Body") }

func (it *item) isSketch() bool { return strings.HasPrefix(it.Type, "Sketcher::SketchObject") }

func (it *item) isBinder() bool { return strings.Contains(it.Type, "ShapeBinder") }

func (it *item) isLink() bool { return it.Has("LinkedObject") && !it.Has("Shape") && !it.isContainer() }

func (it *item) isOfOrigin() bool { return it.is("App::Plane", "App::Line", "App::Point") }

// isSolid trusts the stored shape, and the type only where there is none.
func (it *item) isSolid() bool {
	if it.isDatum() || it.isSketch() || it.is("App::Part") {
		return false
	}
	if shape, err := it.shape(); err == nil && len(shape.Vertices) > 0 {
		return shape.HasSolids()
	} else if err != nil {
		return true
	}
	if it.isBody() {
		return it.Linked("Tip") != nil
	}
	// The steps of a MultiTransform have neither shapes nor originals.
	isStep := it.Has("Originals") && it.Linked("Originals", "BaseFeature") == nil
	return it.builder() != nil && !it.isBinder() && !isStep
}

// isWanted reports whether it is translated even if nothing refers to it.
func (it *item) isWanted() bool {
	return it.isDatum() && !it.isOfOrigin() || it.isSketch() || it.isSolid() || it.isShown() && it.Has("Shape")
}

// hasContent reports whether it is more than a group, an origin or a table of values.
func (it *item) hasContent() bool {
	if shape, err := it.shape(); err == nil && len(shape.Vertices) > 0 {
		return !it.is("App::Part")
	}
	return it.Has("Mesh") || it.Has("Points") || it.is("TechDraw::DrawPage", "Drawing::FeaturePage")
}

// isShown reports whether FreeCAD shows it as a thing of its own. A body shows its tip, whichever of its features are
// visible.
func (it *item) isShown() bool { return it.isVisible() && (it.parent == nil || !it.parent.isBody()) }

// isVisible goes by the item's own flag, since there are no containers here that could be hidden in its stead. Where a
// document has no flags, all is visible that nothing is made from.
func (it *item) isVisible() bool {
	visible, stated := it.Visible()
	return visible && (stated || !it.isUsed)
}

// space returns the motion from the coordinates that it is in to those of the document.
func (it *item) space() vec.Transform {
	if it.parent == nil {
		return vec.Identity()
	}
	return it.parent.placement()
}

// placement returns the motion from its own coordinates to those of the document.
func (it *item) placement() vec.Transform { return it.Placement("Placement").Then(it.space()) }

func (it *item) frame() vec.Frame { return vec.World().Transformed(it.placement()) }

func (it *item) readShape() (*occ.Shape, error) { return it.shapeIn("Shape", it.space()) }

// toolShape returns what a feature adds or cuts, as that was stored. It is empty where there is none.
func (it *item) toolShape() *occ.Shape {
	for _, property := range []string{"AddSubShape", "AddShape", "SubShape"} {
		if shape, err := it.shapeIn(property, it.placement()); err == nil && shape.HasSolids() {
			return shape
		}
	}
	if shape, err := it.shape(); err == nil && !it.isPartDesign() {
		return shape
	}
	return &occ.Shape{}
}

func (it *item) shapeIn(property string, at vec.Transform) (*occ.Shape, error) {
	data, err := it.Shape(property)
	if err != nil || len(data) == 0 {
		return &occ.Shape{}, err
	}
	return occ.Read(data, at)
}

// needs returns what must be translated before an item.
func (t *translator) needs(it *item) []*item {
	needed := t.solidsOf(it)
	if it.isBody() || it.isSolid() && it.builder() == nil {
		return needed
	}
	for _, owner := range append(t.itemsOf(it.Members("Transformations")...), it) {
		for _, property := range []string{
			"Support", "AttachmentSupport", "ExternalGeometry", "Profile", "Sketch", "Base", "Source", "Sections",
			"Spine", "ReferenceAxis", "DirLink", "AxisLink", "UpToFace", "UpToFace2", "UpToShape", "NeutralPlane",
			"Originals", "MirrorPlane", "Direction", "Direction2", "Axis",
		} {
			needed = append(needed, t.itemsOf(owner.Members(property)...)...)
		}
	}
	return needed
}

// colourOf returns the colour of one of an item's bodies. It is transparent where the body has its own.
func (t *translator) colourOf(it *item, body int) color.NRGBA {
	if body < len(it.colours) {
		return it.colours[body]
	}
	// A body is drawn as its tip is, unless that has no colour.
	for _, source := range append(t.itemsOf(it.Linked("Tip")), it) {
		if colours := source.Colours(); len(colours) > 0 {
			return commonest(colours)
		}
	}
	return color.NRGBA{}
}

func commonest(colours []color.NRGBA) (best color.NRGBA) {
	counts := map[color.NRGBA]int{}
	for _, c := range colours {
		if counts[c]++; counts[c] > counts[best] {
			best = c
		}
	}
	return best
}

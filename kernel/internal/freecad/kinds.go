package freecad

import (
	"cmp"
	"slices"
	"strings"
)

// builder returns what makes the solid of an item, or nil where its type has no equivalent.
func (it *item) builder() func(*job) {
	workbench, name, _ := strings.Cut(it.Type, "::")
	switch {
	case it.isLink():
		return (*job).link
	case it.isBinder():
		return (*job).binder
	case it.is("Part::FeaturePython"):
		return it.draftBuilder()
	case workbench != "Part" && workbench != "PartDesign":
		return nil
	}
	switch strings.TrimPrefix(strings.TrimPrefix(name, "Additive"), "Subtractive") {
	case "Body":
		return func(*job) {}
	case "Pad", "Pocket":
		return (*job).extrusion
	case "Extrusion":
		return (*job).partExtrusion
	case "Revolution", "Groove":
		return (*job).revolution
	case "Hole":
		return (*job).hole
	case "Loft":
		return (*job).loft
	case "Pipe", "Sweep":
		return (*job).sweep
	case "Helix":
		return map[string]func(*job){"PartDesign": (*job).helix}[workbench]
	case "Box", "Cylinder", "Cone", "Sphere", "Torus", "Ellipsoid", "Prism", "Wedge":
		return (*job).primitive
	case "Fillet", "Chamfer":
		return map[string]func(*job){"PartDesign": (*job).blend, "Part": (*job).partBlend}[workbench]
	case "Thickness":
		return (*job).thickness
	case "Draft":
		return (*job).draft
	case "Mirrored", "LinearPattern", "PolarPattern", "MultiTransform":
		return (*job).pattern
	case "Boolean", "Cut", "Fuse", "Common", "MultiFuse", "MultiCommon":
		return (*job).boolean
	case "Compound", "Compound2":
		return (*job).compound
	case "Mirroring":
		return (*job).mirroring
	case "Scale":
		return (*job).scale
	case "Offset":
		return (*job).offset
	case "FeatureBase", "Refine":
		return (*job).clone
	}
	return nil
}

func (it *item) isPartDesign() bool { return strings.HasPrefix(it.Type, "PartDesign::") }

// cuts reports whether a feature of Part Design takes material away.
func (it *item) cuts() bool {
	return strings.Contains(it.Type, "Subtractive") ||
		it.is("PartDesign::Pocket", "PartDesign::Groove", "PartDesign::Hole")
}

// base returns the solid that a feature of Part Design changes, or nil. Before there were bodies, that was the solid
// which its edges, its sketch or its originals lay on.
func (t *translator) base(it *item) *item {
	base := cmp.Or(it.Linked("BaseFeature"), it.Linked("Base"))
	if base == nil && it.parent == nil {
		base = it.Linked("Originals")
	}
	if profile := it.Linked("Profile", "Sketch"); base == nil && profile != nil && it.parent == nil {
		base = cmp.Or(profile.Linked("AttachmentSupport", "Support"), profile)
	}
	if base == nil || !t.items[base].isSolid() {
		return nil
	}
	return t.items[base]
}

// solidsOf returns the solids that an item is made from, which it uses up. The one that it changes comes first.
func (t *translator) solidsOf(it *item) []*item {
	var inputs []*item
	switch {
	case it.isLink():
		return t.linkedSolids(t.items[it.Linked("LinkedObject")])
	case !it.isSolid():
	case it.isBody():
		inputs = t.itemsOf(it.Linked("Tip", "BaseFeature"))
	case it.isBinder():
		inputs = t.itemsOf(it.Members("Support")...)
	case it.isPartDesign():
		if base := t.base(it); base != nil {
			inputs = append(inputs, base)
		}
		inputs = append(inputs, t.itemsOf(slices.Concat(it.Members("Group"), it.Members("Bodies"))...)...)
	case it.is("Part::Thickness"):
		inputs = t.itemsOf(it.Linked("Faces"))
	case it.builder() != nil && !it.is("Part::Extrusion", "Part::Revolution"):
		for _, property := range []string{"Base", "Tool", "Shapes", "Links", "Source", "Objects"} {
			inputs = append(inputs, t.itemsOf(it.Members(property)...)...)
		}
	}
	return slices.DeleteFunc(inputs, func(input *item) bool { return !input.isSolid() })
}

package freecad

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/internal/body"
	"github.com/margay-cad/margay/kernel/internal/format/heal"
	"github.com/margay-cad/margay/kernel/solid"
)

var errNoHistory = errors.New("it has no history in FreeCAD either")

// standIn puts the stored shape in the place of the item's inputs.
func (j *job) standIn(reason error) {
	stored, why := j.mended(), ""
	stored = stored.sound(j.ctx)
	switch {
	case stored.err != nil && len(stored.mended) > 0:
		why = fmt.Sprintf("Some of FreeCAD's stored shape is no valid solid (%v). The rest stands in, since %v.",
			stored.err, reason)
	case stored.err != nil:
		why = fmt.Sprintf("It is missing, since %v, and FreeCAD's stored shape is no valid solid (%v).",
			reason, stored.err)
	case len(stored.mended) == 0:
		why = fmt.Sprintf("It is missing, since %v, and FreeCAD stored no shape for it.", reason)
	case !errors.Is(reason, errNoHistory):
		why = fmt.Sprintf("FreeCAD's stored shape stands in, since %v.", reason)
	}
	if (stored.err != nil || len(stored.mended) == 0) && j.it.isShown() {
		j.missing = cmp.Or(j.missing, fmt.Errorf("%.80s: %s", j.it.Label, why))
	}
	if why != "" {
		j.standIns = append(j.standIns, fmt.Sprintf("%.80s: %s", j.it.Label, why))
	}
	if len(stored.mended) == 0 {
		j.giveUp(why)
		return
	}
	bodies, colours := make([]document.Body, len(stored.mended)), j.it.Colours()
	for i, m := range stored.mended {
		bodies[i] = coloured(m, colours)
		if bodies[i].Name = j.it.Label; m.WidestGap > geom.MaxTolerance {
			j.remark(j.it, "gaps of up to %.2g mm in its stored shape were closed", m.WidestGap)
		}
	}
	id := j.own(document.NewImport(bodies...).StandingIn(refsOf(j.bodies...), why))
	if j.bodies = j.bodiesBegunBy(id); j.err != nil {
		j.standIns = append(j.standIns, fmt.Sprintf("%.80s: %v.", j.it.Label, j.err))
	}
	j.it.colours = make([]color.NRGBA, len(j.bodies))
	j.keep()
}

// giveUp leaves an item with no solid. Where it is shown, a failed feature marks its place in the tree.
func (j *job) giveUp(why string) {
	j.hide(j.bodies)
	if j.bodies = nil; j.it.isShown() {
		j.own(document.NewImport().StandingIn(nil, why))
	}
	j.keep()
}

// coloured returns a stored solid as a body, given one colour, or one for each face of its shape.
func coloured(m heal.Mended, colours []color.NRGBA) document.Body {
	b := document.Body{Solid: (*solid.Solid)(body.Exact(m.Solid))}
	if len(colours) == 0 {
		return b
	}
	byName := map[solid.Name]color.NRGBA{}
	var own []color.NRGBA
	for _, face := range m.Faces() {
		colour := colours[0]
		if number := m.Numbers[face.Names[0]]; 0 < number && number <= len(colours) {
			colour = colours[number-1]
		}
		byName[solid.Name(face.Names[0])], own = colour, append(own, colour)
	}
	b.Colour = commonest(own)
	for name, colour := range byName {
		if colour == b.Colour {
			delete(byName, name)
		}
	}
	b.FaceColours = document.NewFaceColours(byName)
	return b
}

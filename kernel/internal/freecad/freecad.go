// Package freecad turns a FreeCAD document into a part with the same history.
//
// Objects are translated in the order in which they depend on each other, and the part is made as it grows. All is
// placed in the coordinates of the whole document, so a body that FreeCAD has moved has its sketches where it stands.
// The shape that FreeCAD stored with an object serves three ends: it tells what a pick such as Edge7 meant, it is what
// the translation must equal, and it stands in where that fails.
package freecad

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/base/fault"
	"github.com/margay-cad/margay/kernel/internal/base/progress"
	"github.com/margay-cad/margay/kernel/internal/format/fcstd"
	"github.com/margay-cad/margay/kernel/internal/format/model"
)

// translator holds a document and the part that it is becoming.
type translator struct {
	ctx      context.Context
	document *fcstd.Document
	items    map[*fcstd.Object]*item
	names    parameters
	// result is always up to date. It is immutable, so an attempt is undone by putting the old one back.
	result *document.Result
	// standIns are told first, since they matter most.
	standIns, remarks []string
	missing           error
	// wasted is the time that has gone into work which failed.
	wasted time.Duration
}

// Design is a document that has been translated.
type Design struct {
	*document.Result
	// Notes tell the user what differs from the document.
	Notes []string
	// Missing names the first solid that FreeCAD shows and the part lacks, if there is one.
	Missing error
}

// Read returns the design in the content of a file.
func Read(ctx context.Context, data []byte) (_ *Design, err error) {
	defer fault.Contain(&err)
	d, err := fcstd.Read(data)
	if err != nil {
		return nil, err
	}
	t := &translator{ctx: ctx, document: d, items: map[*fcstd.Object]*item{}}
	if err := t.use(document.NewPart()); err != nil {
		return nil, err
	}
	all := t.survey()
	t.declareParameters(all)
	for i, it := range all {
		if it.isWanted() {
			t.translate(it)
		}
		if err := progress.Report(ctx, float64(i+1)/float64(len(all))); err != nil {
			return nil, err
		}
	}
	t.noteOmissions(all)
	if err := t.use(t.withDimensionsNamed(t.styled(all))); err != nil {
		return nil, err
	}
	if len(t.result.Features) == 0 && len(t.names.all) == 0 && len(all) > 0 {
		return nil, errors.New("it holds no solid, sketch or parameter")
	}
	return &Design{t.result, slices.Concat(t.standIns, t.remarks), t.missing}, nil
}

// use makes an edited part the present one. It fails only with the context.
func (t *translator) use(part *document.Part) error {
	result, err := document.Regenerate(t.ctx, part, t.result)
	if err == nil {
		t.result = result
	}
	return err
}

// part returns the present part, with all the parameters so far.
func (t *translator) part() *document.Part {
	if len(t.result.Part.Parameters()) == len(t.names.all) {
		return t.result.Part
	}
	part, _ := t.result.Part.WithParameters(t.names.all) // the names are valid and distinct
	return part
}

func (t *translator) remark(it *item, format string, args ...any) {
	const most = 100
	note := fmt.Sprintf("%.80s: %s.", it.Label, fmt.Sprintf(format, args...))
	if len(t.remarks) < most && !slices.Contains(t.remarks, note) {
		t.remarks = append(t.remarks, note)
	}
}

// translate adds the features of an item, after those of all that it refers to. A cycle is cut where it closes.
func (t *translator) translate(it *item) {
	if it == nil || it.begun || t.ctx.Err() != nil {
		return
	}
	it.begun = true
	for _, needed := range t.needs(it) {
		t.translate(needed)
	}
	switch {
	case it.isDatum():
		t.try(it, (*job).datum)
	case it.isSketch():
		t.try(it, (*job).sketch)
	case it.isSolid():
		t.makeSolid(it)
	default:
		t.try(it, (*job).outline)
	}
	if features := t.result.Features; len(features) > 0 {
		it.last = features[len(features)-1].ID
	}
}

// try adds what is no solid, or else nothing.
func (t *translator) try(it *item, build func(*job)) {
	before, j := t.result, &job{translator: t, it: it}
	if err := t.within(t.patience(), func() error { j.run(build); return j.err }); err != nil {
		t.result, it.feature = before, 0
		t.remark(it, "it was left out, since %v", err)
		return
	}
	j.keep()
}

// styled returns the part with the labels, the colours and the visibility of the items that are left with bodies.
func (t *translator) styled(all []*item) *document.Part {
	part := t.part()
	for _, it := range all {
		for i, id := range it.bodies {
			style := document.Style{Body: id, Name: it.Label, Hidden: !it.isShown(), Colour: t.colourOf(it, i)}
			if len(it.bodies) > 1 {
				style.Name = fmt.Sprintf("%s (%d)", it.Label, i+1)
			}
			part = part.Restyle(style)
		}
	}
	return part
}

// noteOmissions lists what is shown in FreeCAD, and has nothing to show for it here.
func (t *translator) noteOmissions(all []*item) {
	var labels []string
	for _, it := range all {
		if it.isShown() && len(it.bodies) > 0 && it.parent != nil && !it.parent.isVisible() {
			t.remark(it.parent, "it is hidden, but its members have the visibility that they were given themselves")
		}
		if it.isShown() && it.feature == 0 && len(it.bodies) == 0 && it.hasContent() {
			labels = append(labels, fmt.Sprintf("%.60s", it.Label))
		}
	}
	if len(labels) > 0 {
		t.remarks = append(t.remarks, "Left out, as neither solids nor sketches: "+model.Listing(labels)+".")
	}
}

package workbench

import (
	"context"
	"io/fs"
	"strings"

	"github.com/margay-cad/margay/assets/examples"
	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/ui"
	"github.com/margay-cad/margay/workbench/view"
)

// Example is a part that comes with the program.
type Example struct {
	Name string
	Open func()

	part *document.Part
	picture
}

// picture is all that is kept of an example's model: coarse meshes, without their solids.
type picture struct {
	scene  ui.Scene
	extent []vec.V3
}

func buildPicture(ctx context.Context, part *document.Part) (picture, error) {
	empty := emptyModel()
	empty.body.thumbnail = true
	m, err := buildModel(ctx, part, empty, nil)
	if err != nil {
		return picture{}, err
	}
	p := picture{m.scene(), m.extent()}
	for i := range p.scene.Bodies {
		p.scene.Bodies[i].Solid = nil
	}
	return p, nil
}

// Picture returns the example's scene, which is empty until it has been built, and a camera that frames it.
func (e Example) Picture(size vec.V2) (ui.Scene, view.Camera) {
	return e.scene, view.NewNavigator(size, nil).Camera.Fitted(e.extent)
}

// Examples returns the examples. The first call starts building their pictures.
func (w *Workbench) Examples() []Example {
	if w.examples != nil {
		return w.examples
	}
	w.examples = []Example{}
	files, _ := fs.Glob(examples.Files, "*"+document.Extension) // the pattern is well formed
	for _, file := range files {
		data, _ := examples.Files.ReadFile(file) // an embedded file can be read
		part, err := document.ReadPart(data)
		if err != nil {
			w.Fail(err)
			continue
		}
		name := strings.ToUpper(file[:1]) + strings.ReplaceAll(stem(file)[1:], "-", " ")
		open := func() {
			if !w.occupied() {
				w.show(part, name)
			}
		}
		w.examples = append(w.examples, Example{name, open, part, picture{}})
	}
	w.buildExample(0)
	return w.examples
}

func (w *Workbench) buildExample(i int) {
	if i == len(w.examples) {
		return
	}
	part := w.examples[i].part
	job.Start(&w.gallery, "", func(ctx context.Context) (picture, error) { return buildPicture(ctx, part) }, func(p picture, err error) {
		if err == nil {
			w.examples[i].picture = p
		}
		w.buildExample(i + 1)
	})
}

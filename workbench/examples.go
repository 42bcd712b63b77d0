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

	part  *document.Part
	model *model
}

// Picture returns the example's scene, which is empty until it has been built, and a camera that frames it.
func (e Example) Picture(size vec.V2) (ui.Scene, view.Camera) {
	return e.model.scene(), view.NewNavigator(size, nil).Camera.Fitted(e.model.extent())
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
		w.examples = append(w.examples, Example{name, open, part, emptyModel()})
	}
	w.buildExample(0)
	return w.examples
}

func (w *Workbench) buildExample(i int) {
	if i == len(w.examples) {
		return
	}
	part := w.examples[i].part
	job.Start(&w.gallery, "", func(ctx context.Context) (*model, error) { return buildModel(ctx, part, emptyModel(), nil) }, func(m *model, err error) {
		if err == nil {
			w.examples[i].model = m
		}
		w.buildExample(i + 1)
	})
}

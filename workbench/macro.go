package workbench

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/script"
	"github.com/margay-cad/margay/workbench/ui"
)

// RunScriptFile runs a Lua file in the background, and shows the end of what it prints.
func (w *Workbench) RunScriptFile(path string) {
	if w.occupied() {
		return
	}
	job.Start(&w.files, "Running "+filepath.Base(path), func(ctx context.Context) (string, error) {
		var out strings.Builder
		err := script.RunFile(ctx, path, nil, &out)
		return out.String(), err
	}, func(printed string, err error) {
		if err != nil {
			w.Fail(err)
			return
		}
		lines := strings.Split(strings.TrimSpace("Ran "+filepath.Base(path)+".\n"+printed), "\n")
		w.Tell(ui.Note{Text: strings.Join(lines[max(0, len(lines)-8):], "\n"), Tone: ui.Good})
	})
}

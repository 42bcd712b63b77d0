package workbench

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/exchange"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/ui"
)

// maxDigested is the size of the largest document that opens.
const maxDigested = 256 << 20

var documentKind = ui.FileKind{Name: "Margay parts", Extensions: []string{document.Extension}}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// versionOf returns a digest of a file's content, or "" where it cannot be read. Timestamps are not to be trusted.
func versionOf(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, io.LimitReader(file, maxDigested)); err != nil {
		return ""
	}
	return hex.EncodeToString(digest.Sum(nil))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return a != "" && a == b || errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func kindsOf(extensions []string) []ui.FileKind {
	var kinds []ui.FileKind
	for _, extension := range extensions {
		kinds = append(kinds, ui.FileKind{Name: strings.ToUpper(extension[1:]) + " files", Extensions: []string{extension}})
	}
	return kinds
}

// occupied reports whether a question, a file dialog or work on a file must end first.
func (w *Workbench) occupied() bool {
	if w.files.Running() {
		w.Tell(ui.Note{Text: w.files.Label + " is still under way. Wait for it, or cancel it."})
	}
	return w.files.Running() || !w.accepting()
}

// Choose runs a file dialog for the window's own ends, and calls then unless it is cancelled.
func (w *Workbench) Choose(request ui.FileRequest, then func(path string)) {
	folder := w.folder
	w.choose(request, func(path string) {
		w.folder = folder // the next part is not to be looked for among the icons
		then(path)
	})
}

// startOnFile reads or writes a file in the background, with progress, and calls then if that works.
func startOnFile[T any](w *Workbench, label string, work func(context.Context) (T, error), then func(T)) {
	const steps = 1000
	p := &progress{}
	w.fileProgress = p
	job.Start(&w.files, label, func(ctx context.Context) (T, error) {
		return work(exchange.WithProgress(ctx, func(fraction float64) {
			p.done.Store(int32(fraction * steps))
			p.total.Store(steps)
		}))
	}, func(result T, err error) {
		if err != nil {
			w.Fail(err)
			return
		}
		then(result)
	})
}

// choose runs a file dialog, and calls then unless it is cancelled.
func (w *Workbench) choose(request ui.FileRequest, then func(path string)) {
	if w.occupied() {
		return
	}
	request.Folder = cmp.Or(request.Folder, w.folder)
	job.Start(&w.choosing, "", func(context.Context) (string, error) { return w.host.ChooseFile(request) }, func(path string, err error) {
		if err != nil {
			w.Fail(err)
		} else if path != "" {
			w.folder = filepath.Dir(path)
			then(path)
		}
	})
}

// chooseTarget asks where to write. A name without one of the extensions gets the first.
func (w *Workbench) chooseTarget(title string, kinds []ui.FileKind, then func(path string)) {
	extension := kinds[0].Extensions[0]
	w.choose(ui.FileRequest{Title: title, Save: true, Name: w.session.name + extension, Kinds: kinds}, func(path string) {
		if slices.ContainsFunc(kinds, func(kind ui.FileKind) bool { return hasExtension(path, kind.Extensions...) }) {
			then(path)
			return
		}
		path += extension
		if _, err := os.Stat(path); err != nil {
			then(path)
			return
		}
		// The dialog could not warn of a name that it never saw.
		w.ask("Replace "+filepath.Base(path)+"?", "A file of that name is already there.", ui.Answer{Label: "Replace", Run: func() { then(path) }})
	})
}

func (w *Workbench) chooseAndOpen() {
	all := ui.FileKind{Name: "Parts and importable files", Extensions: append([]string{document.Extension}, exchange.ImportExtensions()...)}
	w.choose(ui.FileRequest{Title: "Open", Kinds: []ui.FileKind{all, documentKind}}, w.Open)
}

// Open opens a document, or anything importable as a new one, in a tab. A file that is open already is shown.
func (w *Workbench) Open(path string) {
	if w.occupied() {
		return
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if s := w.sessionOf(path); s != nil {
		w.makeCurrent(s)
		return
	}
	type opened struct {
		part    *document.Part
		version string
		notes   []string
	}
	startOnFile(w, "Opening "+filepath.Base(path), func(ctx context.Context) (o opened, err error) {
		if hasExtension(path, document.Extension) {
			o.version = versionOf(path)
		}
		o.part, o.notes, err = exchange.Open(ctx, path)
		return o, err
	}, func(o opened) {
		if w.sessionOf(path) != nil { // it was recovered meanwhile
			return
		}
		s := w.show(o.part, stem(path))
		if o.version != "" {
			s.name, s.path, s.version = stem(path), path, o.version
		}
		w.folder = filepath.Dir(path)
		w.host.Remember(path)
		w.tellNotes(path, o.notes)
	})
}

func (w *Workbench) tellNotes(path string, notes []string) {
	const shown = 6
	if len(notes) > shown {
		notes = append(notes[:shown], fmt.Sprintf("There are %d more notes, which margay-cli info lists.", len(notes)-shown))
	}
	if len(notes) > 0 {
		w.notice = notice{Note: ui.Note{Text: "Imported " + filepath.Base(path) + ".\n" + strings.Join(notes, "\n")}}
	}
}

func (w *Workbench) chooseAndImport() {
	all := ui.FileKind{Name: "Solids, meshes and drawings", Extensions: exchange.ImportExtensions()}
	w.choose(ui.FileRequest{Title: "Import", Kinds: append([]ui.FileKind{all}, kindsOf(all.Extensions)...)}, w.Import)
}

// Import adds the bodies of a file to the open part, or puts a drawing into the open sketch or a new one. Any other
// file is opened.
func (w *Workbench) Import(path string) {
	switch s := w.session; {
	case s == nil || w.occupied() || !hasExtension(path, exchange.ImportExtensions()...):
		w.Open(path)
	case hasExtension(path, exchange.DrawingExtensions()...):
		s.importDrawing(path)
	case w.editor() != nil:
		w.Tell(ui.Note{Text: "Finish the sketch first: " + filepath.Base(path) + " holds bodies, not curves.", Tone: ui.Caution})
	default:
		s.importBodies(path)
	}
}

func (s *session) importDrawing(path string) {
	w := s.bench
	startOnFile(w, "Importing "+filepath.Base(path), func(ctx context.Context) (*exchange.Drawing, error) {
		return exchange.ReadDrawing(ctx, path)
	}, func(drawing *exchange.Drawing) {
		w.tellNotes(path, drawing.Notes())
		if editor := w.editor(); editor != nil {
			editor.Insert("Import", drawing.Sketch)
			s.fit()
		} else {
			s.newSketch(drawing.Sketch)
		}
	})
}

func (s *session) importBodies(path string) {
	startOnFile(s.bench, "Importing "+filepath.Base(path), func(ctx context.Context) (*exchange.Model, error) {
		return exchange.ReadModel(ctx, path)
	}, func(m *exchange.Model) {
		s.history.Commit("Import "+stem(path), m.AddTo(s.history.Current(), stem(path)))
		s.endTool()
		s.onceBuilt(s.fit)
		s.bench.tellNotes(path, m.Notes())
	})
}

// save writes the document, and calls then only if that worked.
func (w *Workbench) save(then func()) {
	s := w.session
	switch version := versionOf(s.path); {
	case s.path == "":
		w.saveAs(then)
	case version != s.version && version != "":
		w.ask(filepath.Base(s.path)+" has changed on disk", "Another program has written it since you opened it. Replacing it loses those changes.",
			ui.Answer{Label: "Save as…", Run: func() { w.saveAs(then) }}, ui.Answer{Label: "Replace", Run: func() { w.saveTo(s.path, then) }})
	default:
		w.saveTo(s.path, then)
	}
}

func (w *Workbench) saveAs(then func()) {
	w.chooseTarget("Save As", []ui.FileKind{documentKind}, func(path string) { w.saveTo(path, then) })
}

func (w *Workbench) saveTo(path string, then func()) {
	s := w.session
	if other := w.sessionOf(path); other != nil && other != s {
		w.Fail(fmt.Errorf("%s is open in another tab: close that first, or choose another name", filepath.Base(path)))
		return
	}
	if err := document.Save(path, s.history.Current()); err != nil {
		w.Tell(ui.Note{Text: ui.Sentence(err) + " Your work is still here: try Save As in another folder.", Tone: ui.Bad})
		return
	}
	s.history.MarkSaved()
	s.dropJournal()
	s.name, s.path, s.version = stem(path), path, versionOf(path)
	w.host.Remember(path)
	w.Tell(ui.Note{Text: "Saved " + filepath.Base(path) + ".", Tone: ui.Good})
	then()
}

package workbench

import (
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

const drawingExtension = ".dxf"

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

// choose runs a file dialog, and calls then unless it is cancelled.
func (w *Workbench) choose(request ui.FileRequest, then func(path string)) {
	if w.occupied() {
		return
	}
	request.Folder = w.folder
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
	job.Start(&w.files, "Opening "+filepath.Base(path), func(ctx context.Context) (o opened, err error) {
		if hasExtension(path, document.Extension) {
			o.version = versionOf(path)
		}
		o.part, o.notes, err = exchange.Open(ctx, path)
		return o, err
	}, func(o opened, err error) {
		if err != nil {
			w.Fail(err)
			return
		}
		if w.sessionOf(path) != nil { // it was recovered meanwhile
			return
		}
		s := w.show(o.part, stem(path))
		if o.version != "" {
			s.path, s.version = path, o.version
		}
		w.folder = filepath.Dir(path)
		w.host.Remember(path)
		w.tellNotes(path, o.notes)
	})
}

func (w *Workbench) tellNotes(path string, notes []string) {
	if len(notes) > 0 {
		w.notice = notice{Note: ui.Note{Text: "Imported " + filepath.Base(path) + ".\n" + strings.Join(notes, "\n")}}
	}
}

// Import puts a drawing into the open sketch, or into a new one. Any other file is opened.
func (w *Workbench) Import(path string) {
	s := w.session
	if s == nil || w.occupied() || !hasExtension(path, drawingExtension) {
		w.Open(path)
		return
	}
	job.Start(&w.files, "Importing "+filepath.Base(path), func(ctx context.Context) (*exchange.Drawing, error) {
		return exchange.ReadDrawing(ctx, path)
	}, func(drawing *exchange.Drawing, err error) {
		if err != nil {
			w.Fail(err)
			return
		}
		w.tellNotes(path, drawing.Notes())
		if editor := w.editor(); editor != nil {
			editor.Insert("Import", drawing.Sketch)
			s.fit()
		} else {
			s.newSketch(drawing.Sketch)
		}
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

func (w *Workbench) export() {
	w.chooseTarget("Export", kindsOf(exchange.ExportExtensions()), func(path string) { w.exportTo(path, false) })
}

// exportTo writes the document's solid. Unless told otherwise it asks first where a feature has failed,
// because the solid is then not what the tree describes.
func (w *Workbench) exportTo(path string, despiteFailures bool) {
	part, previous := w.session.history.Current(), w.session.model.result
	job.Start(&w.files, "Exporting "+filepath.Base(path), func(ctx context.Context) (failure string, err error) {
		result, err := document.Regenerate(ctx, part, previous)
		if err != nil {
			return "", err
		}
		if f, _ := (&model{result: result}).firstFailure(); f.ID != 0 && !despiteFailures {
			return f.Name, nil
		}
		return "", exchange.Export(ctx, path, result.Body, exchange.Options{})
	}, func(failure string, err error) {
		switch {
		case err != nil:
			w.Fail(err)
		case failure != "":
			w.ask("Export without "+failure+"?", failure+" failed, so the solid does not include it.",
				ui.Answer{Label: "Export", Run: func() { w.exportTo(path, true) }})
		default:
			w.Tell(ui.Note{Text: fmt.Sprintf("Exported %s.", filepath.Base(path)), Tone: ui.Good})
		}
	})
}

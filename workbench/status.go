package workbench

import (
	"fmt"
	"strings"
	"time"

	"github.com/margay-cad/margay/kernel/expr"
	"github.com/margay-cad/margay/kernel/vec"
	"github.com/margay-cad/margay/workbench/internal/job"
	"github.com/margay-cad/margay/workbench/ui"
)

const (
	// patience is how long work may run before its progress is shown.
	patience   = 200 * time.Millisecond
	noticeTime = 6 * time.Second
)

// Status is what the status bar says.
type Status struct {
	Hint     string  // the next step
	Position string  // of the cursor
	Freedom  ui.Note // of the open sketch
	Work     string  // what is taking a while; CancelWork stops it
	Progress float64 // from 0 to 1, or negative where it is not known
}

// Status returns what the status bar says.
func (w *Workbench) Status() Status {
	status := Status{Hint: "Start a new part, or open a file or an example.", Progress: -1}
	if s := w.session; s != nil {
		status.Hint, status.Position = s.tool.hint(), s.position()
	}
	if editor := w.editor(); editor != nil {
		status.Freedom = editor.Freedom()
	}
	if slot := w.slowWork(); slot != nil && time.Since(slot.Started) > patience {
		status.Work = slot.Label
		if w.session != nil && slot == &w.session.rebuilding {
			status.Progress = w.session.progress.fraction()
		} else {
			status.Progress = w.fileProgress.fraction()
		}
	}
	return status
}

// slowWork returns the running job that the user may be waiting for, or nil.
func (w *Workbench) slowWork() *job.Slot {
	if w.files.Running() {
		return &w.files
	}
	if slot := w.solving(); slot != nil {
		return slot
	}
	if w.session != nil && w.session.rebuilding.Running() {
		return &w.session.rebuilding
	}
	return nil
}

// CancelWork stops the work that the status bar shows, and reports whether there was any.
func (w *Workbench) CancelWork() bool {
	slot := w.slowWork()
	if slot == nil || time.Since(slot.Started) <= patience {
		return false
	}
	if slot == w.solving() {
		w.editor().AbandonSolve()
	} else if slot.Cancel(); slot != &w.files {
		w.session.abandonRebuild()
	}
	w.Tell(ui.Note{Text: slot.Label + " was cancelled."})
	return true
}

type notice struct {
	ui.Note
	until time.Time // zero: until the user's next step
}

func (n *notice) expire(now time.Time) time.Time {
	if !n.until.IsZero() && now.After(n.until) {
		*n = notice{}
	}
	return n.until
}

// Tell shows a message. Good news fades; a warning stays until the user's next step.
func (w *Workbench) Tell(note ui.Note) {
	w.notice = notice{Note: note}
	if note.Tone == ui.Plain || note.Tone == ui.Good {
		w.notice.until = time.Now().Add(noticeTime)
	}
}

// Fail shows an error.
func (w *Workbench) Fail(err error) { w.Tell(ui.Note{Text: ui.Sentence(err), Tone: ui.Bad}) }

// Notice returns the message to show. Its text is "" where there is none.
func (w *Workbench) Notice() ui.Note {
	if w.Blocked() {
		return ui.Note{Text: "Choose a file in the file dialog. It may be behind this window."}
	}
	return w.notice.Note
}

// Dismiss takes the message away.
func (w *Workbench) Dismiss() { w.notice = notice{} }

// Question returns what the user must answer before anything else, or nil.
func (w *Workbench) Question() *ui.Question { return w.question }

// Answer gives one of the question's answers.
func (w *Workbench) Answer(index int) {
	answer := w.question.Answers[index]
	if w.question = nil; answer.Run != nil {
		w.Do(answer.Run)
	}
}

func (w *Workbench) ask(title, text string, answers ...ui.Answer) {
	w.question = &ui.Question{Title: title, Text: text, Answers: append(answers, ui.Answer{Label: "Cancel"})}
}

func (s *session) position() string {
	if !s.pointing {
		return ""
	}
	if t, ok := s.tool.(*sketchTool); ok && t.editor != nil {
		return s.cursor(t.editor.Cursor().V3(), 2)
	}
	if p, ok := s.pointUnder(s.pointer); ok {
		return s.cursor(p, 3)
	}
	return ""
}

func (s *session) cursor(p vec.V3, axes int) string {
	var parts []string
	decimals := 2 + int(s.units())
	for i := range axes {
		parts = append(parts, fmt.Sprintf("%c %.*f", "XYZ"[i], decimals, expr.Round(p.Axis(i)/s.units().Size(), decimals)+0))
	}
	return strings.Join(parts, "   ") + " " + s.units().String()
}

func (s *session) units() expr.Units { return s.history.Current().Units() }

func (s *session) length(millimetres float64) string {
	return s.units().Show(millimetres, expr.Length, 3)
}

func (s *session) coordinates(p vec.V3) string {
	bare := func(v float64) string { return strings.TrimSuffix(s.length(v), " "+s.units().String()) }
	return bare(p.X) + ", " + bare(p.Y) + ", " + s.length(p.Z)
}

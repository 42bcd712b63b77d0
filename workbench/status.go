package workbench

import (
	"fmt"
	"time"

	"github.com/margay-cad/margay/kernel/expr"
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
		if slot != &w.files {
			status.Progress = w.session.progress.fraction()
		}
	}
	return status
}

// slowWork returns the running job that the user may be waiting for, or nil.
func (w *Workbench) slowWork() *job.Slot {
	if w.files.Running() {
		return &w.files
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
	if slot.Cancel(); slot != &w.files {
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
	round := func(v float64) float64 { return expr.Round(v, 2) + 0 }
	if t, ok := s.tool.(*sketchTool); ok && t.editor != nil {
		p := t.editor.Cursor()
		return fmt.Sprintf("X %.2f   Y %.2f mm", round(p.X), round(p.Y))
	}
	p, ok := s.pointUnder(s.pointer)
	if !ok {
		return ""
	}
	return fmt.Sprintf("X %.2f   Y %.2f   Z %.2f mm", round(p.X), round(p.Y), round(p.Z))
}

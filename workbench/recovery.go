package workbench

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/workbench/internal/journal"
	"github.com/margay-cad/margay/workbench/ui"
)

// safekeeping is a document's place in the journal.
type safekeeping struct {
	entry  *journal.Entry // nil while nothing is unsaved
	part   *document.Part // the last that was handed to it
	failed chan error
	warned bool
}

// keepJournal has the journal follow the document. The writing happens in the background.
func (s *session) keepJournal() {
	host, kept, part := s.bench.host, &s.kept, s.history.Current()
	if len(kept.failed) > 0 {
		if err := <-kept.failed; !kept.warned {
			kept.warned = true
			text := ui.Sentence(fmt.Errorf("a recovery copy of %s cannot be kept: %w", s.name, err))
			s.bench.Tell(ui.Note{Text: text + " Save your work often.", Tone: ui.Caution})
		}
	}
	if !s.history.Modified() {
		s.dropJournal()
		return
	}
	if host.Journal == "" || part == kept.part {
		return
	}
	if kept.entry == nil {
		kept.entry = journal.New(host.Journal)
	}
	if kept.failed == nil {
		kept.failed = make(chan error, 1)
	}
	kept.part = part
	record, failed := journal.Record{Name: s.name, Path: s.path, Version: s.version}, kept.failed
	kept.entry.Keep(func() (_ journal.Record, err error) {
		record.Content, err = document.Encode(part)
		return record, err
	}, func(err error) {
		if err != nil && len(failed) == 0 {
			failed <- err
			host.Wake()
		}
	})
}

func (s *session) dropJournal() {
	if s.kept.entry != nil {
		s.kept.entry.Drop()
		s.kept = safekeeping{}
	}
}

// lostWork is a document that was unsaved when its program stopped.
type lostWork struct {
	journal.Record
	entry       *journal.Entry
	part, saved *document.Part // saved is what its file holds now, or else empty
}

// findLostWork drops the entries that say nothing more than their files do.
func (w *Workbench) findLostWork() (found []lostWork) {
	if w.host.Journal == "" {
		return nil
	}
	for _, entry := range journal.Orphans(w.host.Journal) {
		work := lostWork{entry: entry, saved: document.NewPart()}
		var err error
		if work.Record, err = entry.Read(); err == nil {
			work.part, err = document.ReadPart(work.Content)
		}
		if err != nil {
			w.Fail(fmt.Errorf("a recovery copy cannot be read, and was left in %s: %w", entry.SetAside(), err))
			continue
		}
		if saved, err := document.OpenPart(work.Path); err == nil {
			work.saved = saved
		}
		if content, _ := document.Encode(work.saved); bytes.Equal(content, work.Content) {
			entry.Drop()
		} else {
			found = append(found, work)
		}
	}
	slices.SortStableFunc(found, func(a, b lostWork) int { return strings.Compare(a.Name, b.Name) })
	return found
}

func (work lostWork) describe() string {
	switch version := versionOf(work.Path); {
	case work.Path == "":
		return work.Name + ", which was never saved"
	case version == "":
		return work.Name + ", whose file is gone"
	case version != work.Version:
		return work.Name + ", whose file has been changed since"
	}
	return work.Name + ", with changes that its file lacks"
}

// OfferRecovery asks about the work that a stopped program left unsaved, and reports whether there is any.
func (w *Workbench) OfferRecovery() bool {
	found := w.findLostWork()
	if len(found) == 0 {
		return false
	}
	const listed = 8
	text := "Margay stopped before this work was saved:\n"
	for _, work := range found[:min(len(found), listed)] {
		text += "\n•  " + work.describe()
	}
	if len(found) > listed {
		text += fmt.Sprintf("\n•  and %d more", len(found)-listed)
	}
	each := func(do func(lostWork)) func() {
		return func() {
			for _, work := range found {
				do(work)
			}
		}
	}
	w.question = &ui.Question{Title: "Recover unsaved work?", Text: text, Answers: []ui.Answer{
		{Label: "Recover", Run: each(w.restore)},
		{Label: "Discard", Run: each(func(work lostWork) { work.entry.Drop() })},
		{Label: "Later", Run: each(func(work lostWork) { work.entry.Release() })},
	}}
	return true
}

// restore opens lost work as one step on top of its file, so that Undo shows what was saved.
func (w *Workbench) restore(work lostWork) {
	if open := w.sessionOf(work.Path); open != nil && open.history.Modified() {
		work.Name, work.Path, work.Version = work.Name+" (recovered)", "", ""
	} else if open != nil {
		w.remove(open)
	}
	history := document.NewHistory(work.saved)
	history.Commit("Recover", work.part)
	s := w.showHistory(history, work.Name)
	s.path, s.version, s.kept = work.Path, work.Version, safekeeping{entry: work.entry}
}

func (w *Workbench) recoverOnRequest() {
	if !w.occupied() && !w.OfferRecovery() && w.notice.Text == "" {
		w.Tell(ui.Note{Text: "There is no unsaved work to recover."})
	}
}

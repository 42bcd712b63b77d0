package document

// History is the undo list of an immutable document.
type History[D comparable] struct {
	states  []state[D]
	current int
	saved   D
}

type state[D comparable] struct {
	label    string
	document D
}

// NewHistory starts from a document that counts as saved.
func NewHistory[D comparable](first D) *History[D] {
	return &History[D]{states: []state[D]{{document: first}}, saved: first}
}

// Current returns the document as it is now.
func (h *History[D]) Current() D { return h.states[h.current].document }

// Commit makes an edited document the current one, as one step, and forgets what could be redone.
// Committing the current document does nothing.
func (h *History[D]) Commit(label string, edited D) {
	if edited == h.Current() {
		return
	}
	h.current++
	clear(h.states[h.current:])
	h.states = append(h.states[:h.current], state[D]{label, edited})
}

// UndoLabel names the step that Undo would take back.
func (h *History[D]) UndoLabel() (string, bool) { return h.states[h.current].label, h.current > 0 }

// RedoLabel names the step that Redo would repeat.
func (h *History[D]) RedoLabel() (string, bool) {
	if h.current+1 == len(h.states) {
		return "", false
	}
	return h.states[h.current+1].label, true
}

// Undo takes back a step, and reports whether there was one.
func (h *History[D]) Undo() bool {
	_, ok := h.UndoLabel()
	if ok {
		h.current--
	}
	return ok
}

// Redo repeats a step that was undone, and reports whether there was one.
func (h *History[D]) Redo() bool {
	_, ok := h.RedoLabel()
	if ok {
		h.current++
	}
	return ok
}

// MarkSaved records that the current document is the one on disk.
func (h *History[D]) MarkSaved() { h.saved = h.Current() }

// Modified reports whether the current document is another than the one on disk.
func (h *History[D]) Modified() bool { return h.Current() != h.saved }

package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/margay-cad/margay/kernel/assembly"
	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/exchange"
)

// Source is the document that a command works on.
type Source struct {
	File     string       `arg:"" help:"A .margay document, or a file to import."`
	Set      []assignment `placeholder:"NAME=VALUE" sep:"none" help:"Give a parameter another value. The file is not changed."`
	Assembly bool         `help:"Import a STEP file as an assembly, with its tree and its shared parts."`
	Further  bool         `help:"Refine a study that has not settled on larger meshes than usual."`
}

type assignment document.Parameter

func (a *assignment) UnmarshalText(text []byte) error {
	name, formula, ok := strings.Cut(string(text), "=")
	if !ok {
		return fmt.Errorf("%q is not of the form NAME=VALUE", text)
	}
	*a = assignment{strings.TrimSpace(name), strings.TrimSpace(formula)}
	return nil
}

// open returns the document, and its kind.
func (s *Source) open(c *console) (document.Document, documentKind, error) {
	types, kinds := document.Registry{}, map[string]documentKind{}
	for _, kind := range documentKinds() {
		types.Register(kind.empty)
		kinds[kind.empty().Type()] = kind
	}
	d, err := s.read(c, types)
	if err != nil {
		return nil, documentKind{}, err
	}
	return d, kinds[d.Type()], nil
}

// read imports any other file than a document as a part.
func (s *Source) read(c *console, types document.Registry) (document.Document, error) {
	if isDocument(s.File) {
		return types.Open(s.File)
	}
	var d document.Document
	var notes []string
	var err error
	if s.Assembly {
		d, notes, err = assembly.Open(c.watching("reading"), s.File)
	} else {
		d, notes, err = exchange.Open(c.watching("reading"), s.File)
	}
	c.wipeProgress()
	for _, note := range notes {
		fmt.Fprintln(c.err, note)
	}
	return d, err
}

func isDocument(path string) bool { return strings.EqualFold(filepath.Ext(path), document.Extension) }

func (s *Source) changes() []document.Parameter {
	changes := make([]document.Parameter, len(s.Set))
	for i, a := range s.Set {
		changes[i] = document.Parameter(a)
	}
	return changes
}

func (s *Source) regenerate(c *console, part *document.Part) (*document.Result, error) {
	part, err := part.Override(s.changes())
	if err != nil {
		return nil, fmt.Errorf("--set: %w", err)
	}
	return document.Regenerate(c.ctx, part, nil)
}

package main

import (
	"fmt"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/exchange"
)

// Source is the document that a command works on.
type Source struct {
	File string       `arg:"" help:"A .margay document, or a file to import."`
	Set  []assignment `placeholder:"NAME=VALUE" sep:"none" help:"Give a parameter another value. The file is not changed."`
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

func (s *Source) regenerate(c *console) (*document.Result, error) {
	part, notes, err := exchange.Open(c.watching("reading"), s.File)
	if c.wipeProgress(); err != nil {
		return nil, err
	}
	for _, note := range notes {
		fmt.Fprintln(c.err, note)
	}
	changes := make([]document.Parameter, len(s.Set))
	for i, a := range s.Set {
		changes[i] = document.Parameter(a)
	}
	if part, err = part.Override(changes); err != nil {
		return nil, fmt.Errorf("--set: %w", err)
	}
	return document.Regenerate(c.ctx, part, nil)
}

package main

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/exchange"
)

type exportCommand struct {
	Source    `embed:""`
	Out       string  `arg:"" help:"The file to write: .stl, or .margay for a document."`
	Tolerance float64 `placeholder:"MM" default:"0.01" help:"How far a mesh may stray from the solid (default: ${default})."`
	ASCII     bool    `name:"ascii" help:"Write STL as text."`
}

func (e *exportCommand) Validate() error {
	if !(e.Tolerance > 0) {
		return errors.New("--tolerance must be more than 0")
	}
	return nil
}

func (e *exportCommand) Run(c *console) error {
	options := exchange.Options{Tolerance: e.Tolerance, ASCII: e.ASCII}
	isDocument := strings.EqualFold(filepath.Ext(e.Out), document.Extension)
	if err := exchange.CheckExport(e.Out, options); err != nil && !isDocument {
		return err
	}
	result, err := e.regenerate(c)
	if err != nil {
		return err
	}
	if err := result.Err(); err != nil {
		return err
	}
	if isDocument {
		return document.Save(e.Out, result.Part)
	}
	return exchange.Export(c.ctx, e.Out, result.Body, options)
}

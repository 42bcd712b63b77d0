package ui

import "image/color"

// Reading is a value to read. A click copies it.
type Reading struct{ Label, Value string }

// Heading starts a group of rows.
type Heading struct{ Text string }

// Swatches is one colour out of a few. A transparent one stands for none.
type Swatches struct {
	Colours  []color.NRGBA
	Selected color.NRGBA
	Set      func(color.NRGBA)
}

// TextBox is a line of text to edit. Like a Number, it lives as long as its tool.
type TextBox struct {
	Label, Text string
	Prompt      string // shown while it is empty
	Problem     string
	WantsFocus  bool
	Changed     func()
}

// Parameter is a row of the table of parameters.
type Parameter struct {
	Key           int // stays while rows come and go
	Name, Formula *TextBox
	Value         string // what the formula comes to, where it does not already read so
	Remove        func() // may be nil
}

func (Reading) field()   {}
func (Heading) field()   {}
func (Swatches) field()  {}
func (*TextBox) field()  {}
func (Parameter) field() {}

package svg

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/margay-cad/margay/kernel/internal/base/textfile"
)

// element is one of SVG's own, with its attributes and the properties of its style.
type element struct {
	name             string
	attributes       []xml.Attr
	style            []declaration
	parent, previous *element
	children         []*element
	line             int
}

func (e *element) lookup(name string) (value string, present bool) {
	for _, a := range e.attributes {
		if a.Name.Local == name && (a.Name.Space == "" || name == "href") {
			return strings.TrimSpace(a.Value), true
		}
	}
	return "", false
}

func (e *element) get(name string) string {
	value, _ := e.lookup(name)
	return value
}

// styled returns what the style sheets and the style attribute say of a property, in lower case.
func (e *element) styled(name string) string {
	for _, d := range e.style {
		if d.name == name {
			return d.value
		}
	}
	return ""
}

// property returns a presentation property, which the style overrides, in lower case.
func (e *element) property(name string) string {
	return cmp.Or(e.styled(name), strings.ToLower(e.get(name)))
}

func (e *element) adopt(child *element) {
	if len(e.children) > 0 {
		child.previous = e.children[len(e.children)-1]
	}
	child.parent, e.children = e, append(e.children, child)
}

// parse returns the elements of a file in their order, and adds its rules to a style sheet.
func parse(ctx context.Context, data []byte, sheet *styleSheet) (elements []*element, err error) {
	text := textfile.UnixLines(textfile.Decode(data))
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.Strict = false // an entity that is not declared stays as it is written
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var open []*element
	var rules []byte
	for ctx.Err() == nil {
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			e := &element{name: token.Name.Local, attributes: token.Attr}
			e.line, _ = decoder.InputPos()
			if len(open) > 0 {
				open[len(open)-1].adopt(e)
			} else if e.name != "svg" {
				return nil, errNotSVG
			}
			open, elements = append(open, e), append(elements, e)
			if len(open) > MaxNesting || len(elements) > 2*MaxCurves {
				return nil, fmt.Errorf("it has more than %d elements, or nests them more than %d deep",
					2*MaxCurves, MaxNesting)
			}
		case xml.Directive:
			if decoder.Entity == nil {
				decoder.Entity, err = entitiesOf(token, text)
			}
			if err != nil {
				return nil, err
			}
		case xml.CharData:
			if len(open) > 0 && open[len(open)-1].name == "style" {
				rules = append(rules, token...)
			}
		case xml.EndElement:
			if len(open) == 0 {
				return nil, errNotSVG
			}
			open = open[:len(open)-1]
			if len(open) == 0 {
				sheet.add(string(rules))
				return elements, nil
			}
		}
		switch {
		case err != nil && elements == nil:
			return nil, errNotSVG
		case errors.Is(err, io.EOF):
			return nil, errors.New("the file is cut short")
		case err != nil:
			return nil, err
		}
	}
	return nil, ctx.Err()
}

var errNotSVG = errors.New("it is not an SVG file")

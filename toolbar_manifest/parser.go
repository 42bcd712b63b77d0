package manifest

import (
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// maxMistakes ends the reading of what is evidently no manifest.
const maxMistakes = 100

// node is an element or a comment, with its place in the text. Names are in lower case.
type node struct {
	name       string // "" for a comment
	line       int
	attributes map[string]string
	children   []*node
	start, end int
	inner      int  // where its content ends
	broken     bool // its start tag cannot be read
	used       bool // it has become part of the manifest
}

type mistake struct {
	line int
	err  error
}

// parser builds the tree tag by tag. Unlike an XML decoder, it carries on after a mistake.
type parser struct {
	text     string
	at, line int
	open     []*node
	mistakes []mistake
}

// depth is how deep each element belongs. One that starts ends any that is open at its depth or below.
var depth = map[string]int{"toolbars": 1, "toolbar": 2, "shortcut": 2, "group": 3, "button": 4, "separator": 4}

var tagName = regexp.MustCompile(`^<([A-Za-z]+)`)

func parse(text string) (*node, []mistake) {
	top := &node{end: len(text), inner: len(text)}
	p := parser{text: text, line: 1, open: []*node{top}}
	for p.skipText(); p.at < len(text) && len(p.mistakes) < maxMistakes; p.skipText() {
		p.tag()
	}
	p.advance(len(text))
	p.closeDownTo(1)
	return top, p.mistakes
}

func (p *parser) advance(to int) {
	p.line += strings.Count(p.text[p.at:to], "\n")
	p.at = to
}

func (p *parser) nextTag(from int) int {
	if i := strings.IndexByte(p.text[from:], '<'); i >= 0 {
		return from + i
	}
	return len(p.text)
}

func (p *parser) skipText() {
	end := p.nextTag(p.at)
	if p.advance(end - len(strings.TrimLeft(p.text[p.at:end], " \t\r\n"))); p.at < end {
		p.mistakes = append(p.mistakes, mistake{p.line, errors.New("there is text outside any tag")})
	}
	p.advance(end)
}

// token reads the tag at the position, and returns where it ends. It is nil where it cannot be read even leniently.
func (p *parser) token() (xml.Token, int) {
	for _, strict := range []bool{true, false} {
		decoder := xml.NewDecoder(strings.NewReader(p.text[p.at:]))
		decoder.Strict = strict
		token, err := decoder.RawToken()
		if err == nil {
			return token, p.at + int(decoder.InputOffset())
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New(syntax.Msg)
		}
		if strict {
			p.mistakes = append(p.mistakes, mistake{p.line, err})
		}
	}
	return nil, p.at + len(strings.TrimRight(p.text[p.at:p.nextTag(p.at+1)], " \t\r\n"))
}

func (p *parser) tag() {
	token, end := p.token()
	n := &node{line: p.line, start: p.at, end: end, inner: end, attributes: map[string]string{}}
	empty := strings.HasSuffix(p.text[:end], "/>")
	switch token := token.(type) {
	case xml.StartElement:
		n.name = strings.ToLower(token.Name.Local)
		for _, a := range token.Attr {
			n.attributes[strings.ToLower(a.Name.Local)] = strings.TrimSpace(a.Value)
		}
		p.add(n, !empty)
	case xml.EndElement:
		p.endTag(strings.ToLower(token.Name.Local), end)
	case nil:
		if name := tagName.FindStringSubmatch(p.text[p.at:end]); name != nil {
			n.name = strings.ToLower(name[1])
		}
		n.broken = n.name != "toolbars"
		p.add(n, !empty && slices.Contains([]string{"toolbars", "toolbar", "group"}, n.name))
	default:
		p.add(n, false)
	}
	p.advance(end)
}

func (p *parser) add(n *node, opens bool) {
	if own := depth[n.name]; own > 0 {
		if i := slices.IndexFunc(p.open[1:], func(o *node) bool { return depth[o.name] >= own || depth[o.name] == 0 }); i >= 0 {
			p.closeDownTo(i + 1)
		}
	}
	parent := p.open[len(p.open)-1]
	parent.children = append(parent.children, n)
	if opens && len(p.open) < maxMistakes {
		p.open = append(p.open, n)
	}
}

func (p *parser) endTag(name string, end int) {
	i := slices.IndexFunc(p.open, func(o *node) bool { return o.name == name })
	if i < 0 {
		p.mistakes = append(p.mistakes, mistake{p.line, fmt.Errorf("</%s> closes nothing", name)})
		return
	}
	p.closeDownTo(i + 1)
	p.open[i].inner, p.open[i].end, p.open = p.at, end, p.open[:i]
}

// closeDownTo ends the elements that lack an end tag, each after its last child.
func (p *parser) closeDownTo(count int) {
	for _, n := range slices.Backward(p.open[count:]) {
		if len(n.children) > 0 {
			n.end = n.children[len(n.children)-1].end
		}
		if n.inner = n.end; !n.broken {
			p.mistakes = append(p.mistakes, mistake{n.line, fmt.Errorf("<%s> is not closed", n.name)})
		}
	}
	p.open = p.open[:count]
}

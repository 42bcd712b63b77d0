package icon

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/margay-cad/margay/kernel/vec"
)

// curveSteps is the number of straight pieces for one Bézier curve or half a turn: smooth up to a 256 px icon.
const curveSteps = 24

// outline is a list of polylines. A closed one repeats its first point.
type outline [][]vec.V2

var numberPattern = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)

// scanner reads the numbers of an SVG attribute. After an error it returns zeros.
type scanner struct {
	rest string
	err  error
}

func (s *scanner) more() bool {
	s.rest = strings.TrimLeft(s.rest, " \t\r\n,")
	return s.rest != "" && s.err == nil
}

func (s *scanner) number() float64 {
	s.more()
	text := numberPattern.FindString(s.rest)
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.Abs(value) > 1e6 {
		s.err = fmt.Errorf("a number is missing or too large at %.12q", s.rest)
		return 0
	}
	s.rest = s.rest[len(text):]
	return value
}

func (s *scanner) point() vec.V2 { return vec.XY(s.number(), s.number()) }

// flag reads an arc's flag, which needs no separator after it.
func (s *scanner) flag() bool {
	if !s.more() || (s.rest[0] != '0' && s.rest[0] != '1') {
		s.err = errors.New("an arc's flag must be 0 or 1")
		return false
	}
	set := s.rest[0] == '1'
	s.rest = s.rest[1:]
	return set
}

// pen flattens path commands.
type pen struct {
	lines outline
	at    vec.V2
	// The last control points, which the S and T commands reflect.
	cubicHandle, quadHandle *vec.V2
}

func parsePath(data string) (outline, error) {
	in := scanner{rest: data}
	var p pen
	var command byte
	for in.more() {
		if c := in.rest[0] | 0x20; c >= 'a' && c <= 'z' {
			command, in.rest = in.rest[0], in.rest[1:]
		} else if command|0x20 == 'z' {
			return nil, errors.New("a number follows the end of a path")
		}
		if len(p.lines) == 0 && command|0x20 != 'm' {
			return nil, errors.New("a path must start with M")
		}
		p.run(command, &in)
		if command|0x20 == 'm' {
			command-- // further pairs are lines: M becomes L, and m becomes l
		}
	}
	return p.lines, in.err
}

func (p *pen) run(command byte, in *scanner) {
	var base vec.V2
	if command >= 'a' {
		base = p.at
	}
	next := func() vec.V2 { return in.point().Add(base) }
	cubicHandle, quadHandle := p.reflected(p.cubicHandle), p.reflected(p.quadHandle)
	p.cubicHandle, p.quadHandle = nil, nil
	switch command | 0x20 {
	case 'm':
		p.at = next()
		p.lines = append(p.lines, []vec.V2{p.at})
	case 'l':
		p.lineTo(next())
	case 'h':
		p.lineTo(vec.XY(in.number()+base.X, p.at.Y))
	case 'v':
		p.lineTo(vec.XY(p.at.X, in.number()+base.Y))
	case 'c':
		p.cubic(next(), next(), next())
	case 's':
		p.cubic(cubicHandle, next(), next())
	case 'q':
		p.quad(next(), next())
	case 't':
		p.quad(quadHandle, next())
	case 'a':
		p.arc(in.point(), in.number()*math.Pi/180, in.flag(), in.flag(), next())
	case 'z':
		p.lineTo(p.lines[len(p.lines)-1][0])
	default:
		in.err = fmt.Errorf("%q is not a path command", command)
	}
}

func (p *pen) reflected(handle *vec.V2) vec.V2 {
	if handle == nil {
		return p.at
	}
	return handle.Lerp(p.at, 2)
}

func (p *pen) lineTo(to vec.V2) {
	last := &p.lines[len(p.lines)-1]
	*last, p.at = append(*last, to), to
}

func (p *pen) cubic(b, c, d vec.V2) {
	a := p.at
	for i := 1; i <= curveSteps; i++ {
		t := float64(i) / curveSteps
		middle := b.Lerp(c, t)
		p.lineTo(a.Lerp(b, t).Lerp(middle, t).Lerp(middle.Lerp(c.Lerp(d, t), t), t))
	}
	p.cubicHandle = &c
}

func (p *pen) quad(b, c vec.V2) {
	p.cubic(p.at.Lerp(b, 2.0/3), c.Lerp(b, 2.0/3), c)
	p.cubicHandle, p.quadHandle = nil, &b
}

// arc works in the space where the ellipse is the unit circle.
func (p *pen) arc(radii vec.V2, tilt float64, large, positive bool, to vec.V2) {
	x := vec.Polar(1, tilt)
	y := x.Perp()
	chord := to.Sub(p.at)
	rx, ry := math.Abs(radii.X), math.Abs(radii.Y)
	if rx < 1e-9 || ry < 1e-9 || chord.Len() < 1e-9 {
		p.lineTo(to)
		return
	}
	half := vec.XY(chord.Dot(x)/rx, chord.Dot(y)/ry).Scale(0.5)
	if excess := half.Len(); excess > 1 {
		rx, ry, half = rx*excess, ry*excess, half.Unit()
	}
	sweep := 2 * math.Asin(min(1, half.Len()))
	if large {
		sweep = 2*math.Pi - sweep
	}
	side := math.Cos(sweep / 2)
	if !positive {
		sweep, side = -sweep, -side
	}
	center := half.AddScaled(half.Unit().Perp(), side)
	from, start := p.at, center.Scale(-1).Angle()
	steps := int(math.Ceil(math.Abs(sweep) / math.Pi * curveSteps))
	for i := 1; i < steps; i++ {
		q := center.Add(vec.Polar(1, start+sweep*float64(i)/float64(steps)))
		p.lineTo(from.AddScaled(x, q.X*rx).AddScaled(y, q.Y*ry))
	}
	p.lineTo(to)
}

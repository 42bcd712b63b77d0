// Package fastener makes ISO metric screws, nuts and washers from tables, and fits them to holes.
// Threads are left plain, at their nominal diameter.
package fastener

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/profile"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// The kinds.
const (
	Socket      = "socket screw"
	Hex         = "hex screw"
	Countersunk = "countersunk screw"
	Nut         = "nut"
	Washer      = "washer"
)

// Kinds lists the kinds.
func Kinds() []string { return []string{Socket, Hex, Countersunk, Nut, Washer} }

// size is the dimensions of one thread, in millimetres.
type size struct {
	diameter, pitch float64
	// ISO 4762: the head's diameter, and the width and the depth of its socket. It is as high as the thread is wide.
	cap, key, keyDepth float64
	// ISO 4017 and 4032: the width across flats, and the heights of the head and of the nut.
	flats, head, nut float64
	// ISO 10642: the diameter at which the cone would meet the top, and the width and the depth of the socket.
	sink, sinkKey, sinkDepth float64
	// ISO 7089.
	bore, rim, thickness float64
}

var sizes = []size{
	{2, 0.4, 3.8, 1.5, 1, 4, 1.4, 1.6, 4.7, 1.3, 0.75, 2.2, 5, 0.3},
	{2.5, 0.45, 4.5, 2, 1.1, 5, 1.7, 2, 5.88, 1.5, 1, 2.7, 6, 0.5},
	{3, 0.5, 5.5, 2.5, 1.3, 5.5, 2, 2.4, 6.72, 2, 1.1, 3.2, 7, 0.5},
	{4, 0.7, 7, 3, 2, 7, 2.8, 3.2, 8.96, 2.5, 1.5, 4.3, 9, 0.8},
	{5, 0.8, 8.5, 4, 2.5, 8, 3.5, 4.7, 11.2, 3, 1.9, 5.3, 10, 1},
	{6, 1, 10, 5, 3, 10, 4, 5.2, 13.44, 4, 2.2, 6.4, 12, 1.6},
	{8, 1.25, 13, 6, 4, 13, 5.3, 6.8, 17.92, 5, 3, 8.4, 16, 1.6},
	{10, 1.5, 16, 8, 5, 16, 6.4, 8.4, 22.4, 6, 3.6, 10.5, 20, 2},
	{12, 1.75, 18, 10, 6, 18, 7.5, 10.8, 26.88, 8, 4.3, 13, 24, 2.5},
	{16, 2, 24, 14, 8, 24, 10, 14.8, 33.6, 10, 4.8, 17, 30, 3},
	{20, 2.5, 30, 17, 10, 30, 12.5, 18, 40.32, 12, 5.6, 21, 37, 3},
}

// lengths are those in which screws are sold.
var lengths = []float64{
	3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160,
	180, 200,
}

func (s size) String() string { return fmt.Sprintf("M%g", s.diameter) }

// root returns the minor diameter of the screw's thread.
func (s size) root() float64 { return s.diameter - 1.2269*s.pitch }

// Sizes lists the sizes, such as "M5".
func Sizes() (names []string) {
	for _, s := range sizes {
		names = append(names, s.String())
	}
	return names
}

// Item is one screw, nut or washer. It stands on its XY plane, and a screw's shank runs down from there.
type Item struct {
	Kind string
	size size
	// Length is that of a screw, below its seat.
	Length float64
}

func (it Item) String() string {
	standard := [...]string{"4762", "4017", "10642", "4032", "7089"}[slices.Index(Kinds(), it.Kind)]
	name := fmt.Sprintf("ISO %s %s %v", standard, it.Kind, it.size)
	if it.IsScrew() {
		name += fmt.Sprintf(" × %g", it.Length)
	}
	return name
}

// IsScrew reports whether the item has a shank.
func (it Item) IsScrew() bool { return it.Kind != Nut && it.Kind != Washer }

// Layer counts how far out the item lies among those of one hole.
func (it Item) Layer() int {
	if it.Kind == Washer {
		return 1
	}
	return 2
}

// Solid returns the item's shape.
func (it Item) Solid(ctx context.Context) (*solid.Solid, error) {
	return it.shape(ctx, it.size.diameter)
}

// Core returns a screw without its thread.
func (it Item) Core(ctx context.Context) (*solid.Solid, error) { return it.shape(ctx, it.size.root()) }

func (it Item) shape(ctx context.Context, shank float64) (*solid.Solid, error) {
	s, m, r := it.size, &maker{ctx: ctx}, shank/2
	// The tip is bevelled, as the first thread is.
	bevel := min(s.pitch/2, it.Length/4)
	turnedWith := func(head ...vec.V2) *solid.Solid {
		tip := []vec.V2{{Y: -it.Length}, {X: r - bevel, Y: -it.Length}, {X: r, Y: bevel - it.Length}}
		return m.turned(append(tip, head...)...)
	}
	// The corners of a hexagon are turned off at 30°, from a circle just inside its flats.
	land, corner := 0.95*s.flats/2, 0.6*s.flats
	drop := (corner - land) * math.Tan(math.Pi/6)
	var made *solid.Solid
	switch it.Kind {
	case Socket:
		top, rim, edge := s.diameter, s.cap/2, s.diameter/10
		made = turnedWith(vec.XY(r, 0), vec.XY(rim, 0), vec.XY(rim, top-edge), vec.XY(rim-edge, top), vec.XY(0, top))
		made = m.cut(made, m.hexagon(s.key, top-s.keyDepth, top+1))
	case Countersunk:
		made = turnedWith(vec.XY(r, r-s.sink/2), vec.XY(s.sink/2, 0), vec.V2{})
		made = m.cut(made, m.hexagon(s.sinkKey, -s.sinkDepth, 1))
	case Hex:
		made = turnedWith(vec.XY(r, 0), vec.XY(corner, 0), vec.XY(corner, s.head-drop), vec.XY(land, s.head),
			vec.XY(0, s.head))
		made = m.common(made, m.hexagon(s.flats, -it.Length-1, s.head+1))
	case Nut:
		made = m.turned(vec.XY(r, 0), vec.XY(land, 0), vec.XY(corner, drop), vec.XY(corner, s.nut-drop),
			vec.XY(land, s.nut), vec.XY(r, s.nut))
		made = m.common(made, m.hexagon(s.flats, -1, s.nut+1))
	default:
		inner, outer := s.bore/2, s.rim/2
		made = m.turned(vec.XY(inner, 0), vec.XY(outer, 0), vec.XY(outer, s.thickness), vec.XY(inner, s.thickness))
	}
	return made, m.err
}

// maker keeps the first failure of some operations, and gives the empty solid from then on.
type maker struct {
	ctx context.Context
	err error
}

func (m *maker) keep(s *solid.Solid, err error) *solid.Solid {
	if m.err == nil {
		m.err = err
	}
	if m.err != nil {
		return solid.Empty()
	}
	return s
}

func (m *maker) polygon(corners []vec.V2) []profile.Region {
	sides := make([]profile.Curve, len(corners))
	for i, from := range corners {
		sides[i].Segment = geom.LineSegment(from.V3(), corners[(i+1)%len(corners)].V3())
		sides[i].Name = fmt.Sprint(len(corners), ".", i)
	}
	regions, err := profile.FromLoops(m.ctx, [][]profile.Curve{sides})
	m.keep(nil, err)
	return regions
}

// turned revolves an outline of (radius, height) about Z.
func (m *maker) turned(corners ...vec.V2) *solid.Solid {
	upright := vec.NewFrame(vec.V3{}, vec.V3{Y: -1}, vec.V3{X: 1})
	return m.keep(solid.Revolve(m.ctx, m.polygon(corners), upright, vec.V2{}, vec.V2{Y: 1}, 2*math.Pi))
}

func (m *maker) hexagon(flats, from, to float64) *solid.Solid {
	corners := make([]vec.V2, 6)
	for i := range corners {
		sin, cos := math.Sincos(float64(i) * math.Pi / 3)
		corners[i] = vec.XY(cos, sin).Scale(flats / math.Sqrt(3))
	}
	return m.keep(solid.Extrude(m.ctx, m.polygon(corners), vec.World().At(vec.V3{Z: from}), vec.V3{Z: to - from}))
}

func (m *maker) cut(from, tool *solid.Solid) *solid.Solid {
	return m.keep(solid.Subtract(m.ctx, from, tool))
}

func (m *maker) common(a, b *solid.Solid) *solid.Solid { return m.keep(solid.Intersect(m.ctx, a, b)) }

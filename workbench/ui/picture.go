package ui

import (
	"image"
	"image/color"
	"math"

	"github.com/margay-cad/margay/kernel/geom"
	"github.com/margay-cad/margay/kernel/mesh"
	"github.com/margay-cad/margay/kernel/solid"
	"github.com/margay-cad/margay/kernel/vec"
)

// Ink is a colour by its meaning. The theme says what it looks like.
type Ink uint8

// The inks. Those that end in Wash are translucent, and those that end in Face colour a solid's faces.
const (
	NoInk Ink = iota
	Text
	Muted
	Paper // behind labels
	Accent
	AccentWash
	Hovered
	HoveredWash
	Selected
	SelectedWash
	Fault
	Warning
	BodyFace
	QuietFace // the body behind a sketch
	PreviewFace
	HoveredFace
	SelectedFace
	Edge
	QuietEdge
	Datum
	DatumWash
	GridMinor
	GridMajor
	AxisX
	AxisY
	AxisZ
	Free
	Constrained
	Construction
	Projected
	Dimension
	CubeFace
	CubeShade
	InkCount
)

// Scene is what the viewport shows in space.
type Scene struct {
	Bodies []Body
	Skins  []Skin
	Marks  []Mark // drawn in order, after the bodies
}

// Body is a solid, with the mesh that picking uses.
type Body struct {
	Solid *solid.Solid
	Mesh  *mesh.Mesh
	// Placement, unless nil, places the mesh, which is then that of the solid which an instance shares.
	Placement    *vec.Transform
	Ink, EdgeInk Ink
	Tints        map[int]Ink // by index of face
	// Colour, unless it is transparent, takes the place of the ink BodyFace. Colours does so for single faces.
	Colour  color.NRGBA
	Colours map[int]color.NRGBA
}

// Mark is a set of polylines or, where Width is 0, the flat area that they enclose by the even-odd rule.
type Mark struct {
	Lines  [][]vec.V3
	Curves []geom.Segment // drawn like Lines, and smooth at any zoom
	Ink    Ink
	Width  float64 // points
	OnTop  bool    // bodies do not hide it
}

// Canvas takes the flat drawing that lies over the scene.
type Canvas interface {
	Stroke(line []vec.V2, pen Pen)
	Fill(convex []vec.V2, ink Ink)
	Dot(at vec.V2, radius float64, fill, rim Ink)
	Label(label Label)
	Badge(icon string, at vec.V2, ink Ink) // an icon on a tile BadgeSize wide
}

// ImageCanvas is a Canvas that can also draw pictures.
type ImageCanvas interface {
	// Image draws pixels, which must never change, faintly. place is given shares of their width and their height.
	Image(pixels *image.NRGBA, place func(share vec.V2) vec.V2)
}

// BadgeSize is the side of a badge, in points.
const BadgeSize = 18

// Pen says how a line is drawn.
type Pen struct {
	Ink    Ink
	Width  float64
	Dashed bool
}

// Label is a line of text, centred on At.
type Label struct {
	Text         string
	At           vec.V2
	Ink          Ink
	Backing, Rim Ink
	Small        bool
	Flush        bool   // At is the middle of its left end instead
	Right, Down  vec.V2 // the images of the text's axes; zero is upright
	// Lettering, unless it is zero, makes it text on a sheet of paper, in that font. X is its length and Y its em, and
	// At is the left end of its baseline.
	Lettering vec.V2
}

// Size estimates the label's extent, padding included, so that picking needs no font.
func (l Label) Size() vec.V2 { return vec.XY(7.2*float64(len([]rune(l.Text)))+10, 20) }

// Covers reports whether a position lies on the label.
func (l Label) Covers(at vec.V2) bool {
	d, half := at.Sub(l.At), l.Size().Scale(0.5)
	if l.Right != (vec.V2{}) {
		d = vec.XY(d.Dot(l.Right), d.Dot(l.Down))
	}
	return math.Abs(d.X) <= half.X && math.Abs(d.Y) <= half.Y
}

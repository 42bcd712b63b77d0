// Package theme says what Margay looks like: its colours, and the measures of its widgets.
package theme

import (
	"image/color"

	"github.com/margay-cad/margay/workbench/ui"
)

// Theme is a set of colours.
type Theme struct {
	Bar, Panel, Raised, Field color.NRGBA // surfaces: bars, docked panels, popups and cards, inputs
	Border, FieldBorder       color.NRGBA
	Hover, Pressed            color.NRGBA // washes over any surface
	Text, Muted, Faint        color.NRGBA
	Accent, AccentWash        color.NRGBA
	OnAccent                  color.NRGBA
	Good, Caution, Bad        color.NRGBA
	Sky, Ground               color.NRGBA // the viewport's background
	Inks                      [ui.InkCount]color.NRGBA
}

// Wash returns a colour with an opacity.
func Wash(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(opacity * float64(c.A))
	return c
}

// Mix returns the colour a fraction t of the way from a to b.
func Mix(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + t*(float64(y)-float64(x))) }
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: mix(a.A, b.A)}
}

// New returns the light or the dark theme.
func New(dark bool) *Theme {
	pick := func(onLight, onDark uint32) color.NRGBA {
		rgb := onLight
		if dark {
			rgb = onDark
		}
		return color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
	}
	t := &Theme{
		Bar: pick(0xffffff, 0x262a31), Panel: pick(0xf7f8fa, 0x22252b), Raised: pick(0xffffff, 0x2f343c),
		Field:  pick(0xffffff, 0x191b20),
		Border: pick(0xd9dee5, 0x414753), FieldBorder: pick(0xc6ccd6, 0x505866),
		Text: pick(0x222a35, 0xe4e7ec), Muted: pick(0x626c7c, 0x9ca5b3), Faint: pick(0xb1b8c3, 0x5c6470),
		Accent: pick(0x1a6ddb, 0x5ea5ff), OnAccent: pick(0xffffff, 0x0c1726),
		Good: pick(0x18794a, 0x5ccb8f), Caution: pick(0x9a6100, 0xf0b949), Bad: pick(0xcc2c2c, 0xff7a70),
		Sky: pick(0xfbfcfe, 0x343942), Ground: pick(0xdfe4ec, 0x1b1e23),
	}
	t.Hover, t.Pressed, t.AccentWash = Wash(t.Text, 0.07), Wash(t.Text, 0.14), Wash(t.Accent, 0.15)
	selected, datum := pick(0xf07300, 0xffa133), pick(0x6f8bb0, 0x8aa4c8)
	hovered := pick(0xf5a340, 0xffcb85)
	t.Inks = [ui.InkCount]color.NRGBA{
		ui.Text: t.Text, ui.Muted: t.Muted, ui.Paper: Wash(t.Raised, 0.94),
		ui.Accent: t.Accent, ui.AccentWash: Wash(t.Accent, 0.13),
		ui.Hovered: hovered, ui.HoveredWash: Wash(hovered, 0.25),
		ui.Selected: selected, ui.SelectedWash: Wash(selected, 0.28),
		ui.Fault: t.Bad, ui.Warning: t.Caution,
		ui.BodyFace: pick(0xc2ccda, 0xa6b2c3), ui.QuietFace: pick(0xc6cdd8, 0x474f5b),
		ui.PreviewFace: pick(0x8fbaf3, 0x6fa3e8),
		ui.HoveredFace: pick(0xf2d6ac, 0xe0c69e), ui.SelectedFace: pick(0xffa53d, 0xf5a03c),
		ui.Edge: pick(0x28313e, 0x11141a), ui.QuietEdge: pick(0x8e99a9, 0x7d8899),
		ui.Datum: datum, ui.DatumWash: Wash(datum, 0.13),
		ui.GridMinor: Wash(t.Text, 0.05), ui.GridMajor: Wash(t.Text, 0.11),
		ui.AxisX: pick(0xd9605a, 0xe57a74), ui.AxisY: pick(0x46a065, 0x62bd82), ui.AxisZ: t.Accent,
		ui.Free: t.Accent, ui.Constrained: pick(0x161c25, 0xf4f6f9), ui.Construction: pick(0x7c8798, 0x8d97a6),
		ui.Projected: pick(0x9448c9, 0xc48cf0), ui.Dimension: pick(0x4b5666, 0xb4bcc8),
		ui.CubeFace: pick(0xffffff, 0x4a515d), ui.CubeShade: pick(0xe9edf3, 0x3b414b),
	}
	return t
}

// Tone returns the colour of a message.
func (t *Theme) Tone(tone ui.Tone) color.NRGBA {
	return [...]color.NRGBA{ui.Plain: t.Muted, ui.Good: t.Good, ui.Caution: t.Caution, ui.Bad: t.Bad}[tone]
}

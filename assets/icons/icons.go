// Package icons embeds Margay's icons: SVG drawings on a 24 unit grid, in the ink colour (currentColor) and one accent.
package icons

import "embed"

// Accent is the colour in the drawings that the theme replaces with its own accent.
const Accent = "#1f74e0"

// Files holds NAME.svg for each icon.
//
//go:embed *.svg
var Files embed.FS

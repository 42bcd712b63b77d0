// Package shaders holds the GLSL of the renderer. The files have no #version line: Source gives them one.
package shaders

import (
	"embed"
	"strings"
)

//go:embed *.glsl *.vert *.geom *.frag
var files embed.FS

// Dialect is a version of GLSL. Its file defines the few words in which the versions differ.
type Dialect string

// The dialects, of OpenGL 2.1 and 3.3.
const (
	GLSL120 Dialect = "dialect120.glsl"
	GLSL330 Dialect = "dialect330.glsl"
)

// Source joins files into the text of one shader.
func Source(dialect Dialect, names ...string) (string, error) {
	var text strings.Builder
	for _, name := range append([]string{string(dialect)}, names...) {
		data, err := files.ReadFile(name)
		if err != nil {
			return "", err
		}
		text.Write(data)
	}
	return text.String(), nil
}

package render

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/go-gl/gl/v3.3-compatibility/gl"
)

// Path is a way to generate the triangles of curved faces.
type Path string

// The paths, from the most demanding.
const (
	High   Path = "high"
	Medium Path = "medium"
	Low    Path = "low"
)

// Report is what the probe found.
type Report struct {
	Path       Path            `json:"path"`
	Available  []Path          `json:"available"`
	GLVersion  string          `json:"gl_version"`
	Renderer   string          `json:"renderer"`
	Software   bool            `json:"software"`
	Buffers    bool            `json:"vertex_buffers"`
	PassedOver map[Path]string `json:"passed_over"`
}

// Loader returns the address of an OpenGL function, or nil.
type Loader func(name string) unsafe.Pointer

// driver is what the current context offers.
type driver struct {
	version    int // 21 is OpenGL 2.1
	extensions []string
	missing    map[string]bool // functions that the loader lacks
}

// candidate is a path before it has been tried.
type candidate struct {
	path Path
	// open returns the path's generator, or why the driver cannot run it.
	open func(driver) (generator, error)
}

var errNotBuilt = errors.New("this version of Margay does not include it")

func candidates() []candidate {
	unbuilt := func(version int) func(driver) (generator, error) {
		return func(d driver) (generator, error) {
			if err := d.require(version); err != nil {
				return nil, err
			}
			return nil, errNotBuilt
		}
	}
	return []candidate{{High, unbuilt(33)}, {Medium, unbuilt(21)}, {Low, openLow}}
}

// bind loads the functions. The binding gives up at the first one that is missing, as most are on an old driver,
// so each of those is noted and bound to a harmless one.
func bind(load Loader) (driver, error) {
	d := driver{missing: map[string]bool{}}
	harmless := load("glFlush")
	if harmless == nil || load("glGetString") == nil {
		return d, errors.New("the graphics driver offers no OpenGL functions")
	}
	err := gl.InitWithProcAddrFunc(func(name string) unsafe.Pointer {
		for _, suffix := range []string{"", "ARB", "EXT"} {
			if address := load(name + suffix); address != nil {
				return address
			}
		}
		d.missing[name] = true
		return harmless
	})
	if err != nil {
		return d, fmt.Errorf("loading OpenGL: %w", err)
	}
	var major, minor int
	if _, err := fmt.Sscanf(glString(gl.VERSION), "%d.%d", &major, &minor); err != nil {
		return d, fmt.Errorf("the graphics driver reports the version %q, which is not desktop OpenGL", glString(gl.VERSION))
	}
	d.version, d.extensions = 10*major+minor, strings.Fields(glString(gl.EXTENSIONS))
	return d, nil
}

func glString(name uint32) string {
	if text := gl.GetString(name); text != nil {
		return gl.GoStr(text)
	}
	return ""
}

// require returns an error unless the driver has a version and some functions.
func (d driver) require(version int, functions ...string) error {
	if d.version < version {
		return fmt.Errorf("it needs OpenGL %d.%d, and this driver has %d.%d", version/10, version%10, d.version/10, d.version%10)
	}
	for _, name := range functions {
		if d.missing[name] {
			return fmt.Errorf("this driver lacks %s", name)
		}
	}
	return nil
}

func (d driver) hasBuffers() bool {
	return (d.version >= 15 || slices.Contains(d.extensions, "GL_ARB_vertex_buffer_object")) &&
		d.require(0, "glGenBuffers", "glBindBuffer", "glBufferData", "glDeleteBuffers") == nil
}

// probe tries every path, and chooses the forced one or else the highest that works.
func probe(d driver, forced Path) (Report, generator, error) {
	report := Report{
		Available: []Path{}, GLVersion: glString(gl.VERSION), Renderer: glString(gl.RENDERER),
		Buffers: d.hasBuffers(), PassedOver: map[Path]string{},
	}
	report.Software = slices.ContainsFunc([]string{"llvmpipe", "softpipe", "software", "swiftshader", "gdi generic"},
		func(name string) bool { return strings.Contains(strings.ToLower(report.Renderer), name) })
	var chosen generator
	for _, c := range candidates() {
		g, err := c.open(d)
		if err != nil {
			report.PassedOver[c.path] = err.Error()
			continue
		}
		report.Available = append(report.Available, c.path)
		if chosen == nil && (forced == "" || forced == c.path) {
			report.Path, chosen = c.path, g
		} else {
			report.PassedOver[c.path] = "another path was preferred"
		}
	}
	if chosen != nil {
		return report, chosen, nil
	}
	if forced == "" {
		forced = Low
	}
	return report, nil, fmt.Errorf("the %s render path is not available: %s", forced, report.PassedOver[forced])
}

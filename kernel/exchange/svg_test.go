package exchange

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	kt "github.com/margay-cad/margay/kernel/internal/kerneltest"
	"github.com/margay-cad/margay/kernel/vec"
)

func page(content string) string {
	return `<svg xmlns="http://www.w3.org/2000/svg" width="10cm" height="50mm" viewBox="0 0 100 50">` +
		content + `</svg>`
}

func TestSVGShapes(t *testing.T) {
	for content, expected := range map[string]float64{
		`<rect x="1" y="1" width="10" height="4"/>`:                                           40,
		`<rect width="10%" height="4" ry="1"/>`:                                               36 + math.Pi,
		`<circle r="3"/>`:                                                                     9 * math.Pi,
		`<g transform="rotate(30 1 2) scale(2,-1)"><ellipse rx="3" ry="1"/></g>`:              6 * math.Pi,
		`<polygon points="0,0 4,0 0,3" transform="skewX(20)"/>`:                               6,
		`<path d="m1 1h4v4h-4zM2 2 2 3 3 3 3 2Z"/>`:                                           15,
		`<path d="M0 0l4-.5.5.5-.5 3.5"/>`:                                                    9,
		`<path d="M0 0a1 1 0 004 0z"/>`:                                                       2 * math.Pi,
		`<path d="M2 0A2 2 0 1 0 0 2L0 0z"/>`:                                                 3 * math.Pi,
		`<path d="M0 0Q3 3 6 0T12 0V-9H0z"/>`:                                                 108,
		`<path d="M0 0C0 4 4 4 4 0S0-4 0 0"/>`:                                                19.2,
		`<defs><circle id="c" r="1"/></defs><use href="#c"/><use xlink:href="#c" x="5"/>`:     2 * math.Pi,
		`<symbol id="s" viewBox="0 0 1 1"><circle r="1"/></symbol><use href="#s" width="4"/>`: 16 * math.Pi,
	} {
		d, err := Unit{}.decodeSVG(t.Context(), []byte(page(content)))
		require.NoError(t, err, content)
		require.InEpsilon(t, expected, area(t, d), 1e-9, content)
		require.Empty(t, d.Notes(), content)
	}
}

func svgArea(t *testing.T, content string) float64 {
	d, err := Unit{}.decodeSVG(t.Context(), []byte(page(content)))
	require.NoError(t, err, content)
	return area(t, d)
}

func TestSVGFills(t *testing.T) {
	const nested, plate = `d="M0 0H6V6H0Z M2 2H4V4H2Z"`, `<rect width="20" height="20"/>`
	const cross = `<rect x="4" y="6" width="6" height="2"/><rect x="6" y="4" width="2" height="6"/>`
	for _, c := range []struct {
		content string
		area    float64
	}{
		{`<path ` + nested + `/>`, 36},
		{`<g fill-rule="evenodd"><path ` + nested + `/></g>`, 32},
		{`<path fill="none" stroke="red" ` + nested + `/>`, 32},
		{`<path d="M0 0a2 2 0 0 1 4 0a2 2 0 0 1-4 0 M1 0a1 1 0 0 0 2 0a1 1 0 0 0-2 0"/>`, 3 * math.Pi},
		{cross, 20},
		{`<g fill="none" stroke="red">` + cross + `</g>`, 16},
		{plate + cross, 380},
		{cross + plate + `<circle cx="7" cy="7" r="0.5"/>`, 380 + math.Pi/4},
		{plate + plate, 400},
		{plate + `<rect x="20" width="5" height="5"/><rect x="15" width="5" height="5"/>`, 425},
		{`<path stroke="red" d="M0 0H4V3"/><path stroke="red" d="M0 0V3H4"/>`, 12},
		{`<path d="M0 0H4"/><path d="M4 0V3"/><path d="M4 3L0 0"/>`, 6},
		{`<rect width="4" height="2" rx="0" ry="1"/><ellipse cx="9" rx="0" ry="1"/>`, 8},
	} {
		require.InEpsilon(t, c.area, svgArea(t, c.content), 1e-9, c.content)
	}
}

func TestSVGKnotTooSmallToSeeIsDropped(t *testing.T) {
	knotted := kt.Must(Unit{}.decodeSVG(t.Context(), []byte(page(`<path d="M0 0H4.002L4-.002V3H0Z"/>`))))
	require.InEpsilon(t, 12, area(t, knotted), 1e-12)
	require.InEpsilon(t, 12+1e-6, svgArea(t, `<rect width="4" height="3"/><rect x="5" width=".001" height=".001"/>`), 1e-9)
}

func TestSVGShowsWhatABrowserWould(t *testing.T) {
	// The areas are powers of two, so their sum tells which shapes are there.
	const shapes = `<g id="top"><rect class="a b" width="1" height="1"/><rect id="two" x="2" width="2" height="1"/>
		<g><rect class="a" x="5" width="4" height="1" style="fill: red"/></g></g>
		<polygon fill="blue" points="0 2 8 2 8 3 0 3"/>`
	for sheet, expected := range map[string]float64{
		``:                         15,
		`.a { fill: none }`:        14,
		`.a{FILL:None !important}`: 10,
		`<![CDATA[ #top > rect {display:none}]]>`:                       12,
		`#top rect { opacity: 0 }`:                                      8,
		`#two{fill:red} rect,polygon{fill:none}`:                        6,
		`.a.b{fill:#0000} .b{fill:red}`:                                 14,
		`.b + rect{fill:rgba(0, 0, 0, 0)}`:                              13,
		`[fill="blue"]{fill-opacity:0}`:                                 7,
		`g{visibility:hidden} .b{visibility:visible}`:                   9,
		`/* .a{display:none} */ @media print{rect{display:none}}`:       15,
		`@font-face{x:y} @media screen{rect:first-child{display:none}}`: 10,
	} {
		require.InEpsilon(t, expected, svgArea(t, `<style>`+sheet+`</style>`+shapes), 1e-9, sheet)
	}
	require.InEpsilon(t, 2, svgArea(t, `<switch><title/><foreignObject requiredExtensions="x"/>
		<rect systemLanguage="de" width="1" height="1"/><rect systemLanguage="fr, en-GB" width="2" height="1"/>
		<rect width="4" height="1"/></switch>`), 1e-9)
}

func TestSVGStylesMayStandInEntities(t *testing.T) {
	const doctype = `<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.0//EN" "svg10.dtd" [
		<!ENTITY st0 "fill:none;"> <!ENTITY st1 'fill:#F00;'> <!ENTITY st0 "fill:red">]>`
	text := doctype + page(`<rect style="&st0;" width="9" height="9"/><circle style="&st1;" cx="4" cy="4" r="1"/>`)
	require.InEpsilon(t, math.Pi, area(t, kt.Must(Unit{}.decodeSVG(t.Context(), []byte(text)))), 1e-9)
}

func TestSVGTransformsInStyles(t *testing.T) {
	// The rectangle runs from (10, 10) to (14, 12), on a page of 100 by 50.
	for style, corner := range map[string]vec.V2{
		"transform: translate(5px, 10%)":                                         {X: 15, Y: 15},
		"transform: translateY(3px) scaleX(2)":                                   {X: 20, Y: 13},
		"transform: rotate(0.25turn)":                                            {X: -12, Y: 10},
		"transform: scale(2); transform-origin: 10px 12px":                       {X: 10, Y: 8},
		"transform: rotate(180deg); transform-origin: center":                    {X: 86, Y: 38},
		"transform: scale(2); transform-origin: bottom; transform-box: fill-box": {X: 8, Y: 8},
		"transform: none":            {X: 10, Y: 10},
		"transform: translate(5, 5)": {X: 11, Y: 10},
	} {
		rect := `<rect x="10" y="10" width="4" height="2" transform="translate(1)" style="` + style + `"/>`
		box := kt.Must(Unit{}.decodeSVG(t.Context(), []byte(page(rect)))).Sketch.Bounds()
		require.InDelta(t, 0, vec.XY(box.Min.X, 50-box.Max.Y).Dist(corner), 1e-9, style)
	}
}

func TestSVGSaysWhatIsNotPainted(t *testing.T) {
	const frame = `<path fill="none" d="M0 0H9V9H0z"/>`
	d := kt.Must(Unit{}.decodeSVG(t.Context(), []byte(page(frame+`<circle cx="4" cy="4" r="1"/>`))))
	require.InEpsilon(t, math.Pi, area(t, d), 1e-9)
	require.Equal(t, []string{"Skipped: 1 with neither fill nor stroke."}, d.Notes())

	d = kt.Must(Unit{}.decodeSVG(t.Context(), []byte(page(frame))))
	require.InEpsilon(t, 81, area(t, d), 1e-9)
	require.Contains(t, d.Notes()[0], "No shape has a fill or a stroke")
}

func TestSVGPageAndNotes(t *testing.T) {
	d := kt.Must(Unit{}.decodeSVG(t.Context(), []byte(page(`<path d="M10 5h1v1z"/>`))))
	require.Less(t, d.Sketch.Bounds().Max.Dist(vec.XY(11, 45)), 1e-12, "y runs up from the bottom of the page")

	d = kt.Must(Unit{}.decodeSVG(t.Context(),
		[]byte(`<!DOCTYPE svg [<!ENTITY ns "x">]><svg xmlns="&ns;"><rect width="96" height="96"/>
		<text>a</text><g style="display: none"><circle r="1"/></g></svg>`)))
	require.InEpsilon(t, 25.4*25.4, area(t, d), 1e-12)
	require.Equal(t, []string{"The file gives its size in pixels, so 96 of them were taken for an inch.",
		"Skipped: 1 hidden, 1 text (convert it to paths)."}, d.Notes())
}

func TestBadSVGIsExplained(t *testing.T) {
	doubling := `<g id="0"/>`
	for i := 1; i < 40; i++ {
		doubling += fmt.Sprintf(`<g id="%d"><use href="#%d"/><use href="#%[2]d"/></g>`, i, i-1)
	}
	for reason, text := range map[string]string{
		"not an SVG file":    "<html/>",
		"cut short":          "<svg><g>",
		"more than 100 deep": "<svg>" + strings.Repeat("<g>", 100_000),
		"uses itself":        page(`<g id="a"><use href="#a"/></g>`),
		"too often":          page(doubling),
		"a number is due":    page(`<path d="M0 0L1"/>`),
		"a command is due":   page(`<path d="M0 0z 1 1"/>`),
		"is not a transform": page(`<g transform="spin(1)"/>`),
		"too many rules": page(`<style>a` + strings.Repeat(" g", 30) + `{fill:red}</style>` +
			strings.Repeat("<g>", 90) + strings.Repeat("</g>", 90)),
		"entities come to more": `<!DOCTYPE svg [<!ENTITY a "` + strings.Repeat("a", 10_000) + `">]>` +
			page(strings.Repeat("&a;", 10_000)),
		"has no lines": page(""),
	} {
		_, err := Unit{}.decodeSVG(t.Context(), []byte(text))
		require.ErrorContains(t, err, reason)
	}
}

func FuzzSVG(f *testing.F) {
	f.Add(
		[]byte(
			page(
				`<g id="a" transform="matrix(1 0 1 2 3 4)"><path d="M0 0a1 2 3 004 0C0 4 4 4 4 0t1 1z"/><rect width="9" height="4" rx="1"/></g><use href="#a" x="2mm"/>`)))
	f.Add([]byte(page(`<style>@media screen{g>.a,[x="1"]~*:root{fill:none!important}} #b{transform:skew(1rad,0);
		transform-box:fill-box;transform-origin:top 1%}</style><switch><circle id="b" class="a" r="2"/></switch>`)))
	f.Fuzz(func(t *testing.T, data []byte) {
		d, err := Unit{}.decodeSVG(t.Context(), data)
		if err != nil {
			require.NotContains(t, err.Error(), "internal fault")
			return
		}
		require.Less(t, d.Sketch.Bounds().Size().Len(), math.Inf(1))
	})
}

package freecad_test

import (
	"cmp"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/freecad"
)

// opensOrIsRefused requires that what opens can be saved, and is then the same again.
func opensOrIsRefused(t *testing.T, a archive) {
	d, err := freecad.Read(t.Context(), a.packed(t))
	if err != nil {
		return
	}
	data, err := document.Encode(d.Part)
	require.NoError(t, err)
	part, err := document.ReadPart(data)
	require.NoError(t, err)
	again, err := document.Regenerate(t.Context(), part, nil)
	require.NoError(t, err)
	require.Len(t, again.Bodies(), len(d.Bodies()))
}

// FuzzValues keeps the syntax and changes numbers, flags, links and types, which reaches the translation. It takes the
// bracket, or the documents in the folder $FREECAD_DOCUMENTS.
func FuzzValues(f *testing.F) {
	paths, err := filepath.Glob(filepath.Join(os.Getenv("FREECAD_DOCUMENTS"), "*.FCStd"))
	require.NoError(f, err)
	if len(paths) == 0 {
		paths = []string{"testdata/bracket.FCStd"}
	}
	values := regexp.MustCompile(` (?:value\w?|type|obj|sub|Type|Value|(?:First|Second|Third)(?:Pos)?|[PQ][xyz0-3]|` +
		`(?:Start|End|Center)[XY]|Radius)="([^"]*)"`)
	numbers := strings.Fields("0 1 2 3 4 5 -1 -3 90 180 360 1e-9 1e-5 999 1e7 1e300 -1e300 2147483647 nan")
	for seed := range uint64(30) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 0))
		a := unpacked(t, paths[random.IntN(len(paths))])
		text := a[objects]
		places := values.FindAllStringSubmatchIndex(text, -1)
		valueAt := func(i int) string { return a[objects][places[i][2]:places[i][3]] }
		isName := func(value string) bool { return strings.ContainsFunc(value, func(r rune) bool { return r > 'e' }) }
		for i := len(places) - 1 - random.IntN(40); i >= 0; i -= 1 + random.IntN(len(places)/4+1) {
			value := numbers[random.IntN(len(numbers))]
			for try := 0; isName(valueAt(i)) && !isName(value) && try < len(places); try++ {
				value = valueAt(random.IntN(len(places)))
			}
			flipped := map[string]string{"true": "false", "false": "true"}[valueAt(i)]
			text = text[:places[i][2]] + cmp.Or(flipped, value) + text[places[i][3]:]
		}
		a[objects] = text
		opensOrIsRefused(t, a)
	})
}

func FuzzExpression(f *testing.F) {
	for _, seed := range []string{"max(B1:B3; 2,5 mm) % 3", "<<Sizes>>.width > 1 ? -pi : cath(5; 3) ^ 2"} {
		f.Add(seed)
	}
	whole := sample(f, "bracket")
	escaped := strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;")
	// The spreadsheet alone is quick to open.
	cells := regexp.MustCompile(`(?s)<Cells.*</Cells>`).FindString(whole[objects])
	listed := `<Document><Objects><Object name="Sizes"/></Objects><ObjectData><Object name="Sizes"><Properties>` +
		`<Property name="cells">` + cells + `</Property></Properties></Object></ObjectData></Document>`
	f.Fuzz(func(t *testing.T, expression string) {
		opensOrIsRefused(t, archive{objects: strings.Replace(listed, "=width / 2", "="+escaped.Replace(expression), 1)})
	})
}

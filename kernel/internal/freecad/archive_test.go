package freecad_test

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/document"
	"github.com/margay-cad/margay/kernel/internal/freecad"
)

// archive is the files of a document, by their names.
type archive map[string]string

const objects = "Document.xml"

// sample returns one of the documents that testdata/make.py makes.
func sample(t testing.TB, name string) archive { return unpacked(t, "testdata/"+name+".FCStd") }

func unpacked(t testing.TB, path string) archive {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	packed, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	a := archive{}
	for _, f := range packed.File {
		r, err := f.Open()
		require.NoError(t, err)
		content, err := io.ReadAll(r)
		require.NoError(t, err)
		a[f.Name] = string(content)
	}
	return a
}

func (a archive) packed(t testing.TB) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(a)) {
		f, err := w.CreateHeader(&zip.FileHeader{Name: name})
		require.NoError(t, err)
		_, err = io.WriteString(f, a[name])
		require.NoError(t, err)
	}
	require.NoError(t, w.Close())
	return data.Bytes()
}

// with returns the archive with another value of an object's property, or with a new one.
func (a archive) with(t testing.TB, object, property, kind, value string) archive {
	start := regexp.MustCompile(`<Object name="` + object + `"(?s:.*?)<Properties[^>]*>`).FindStringIndex(a[objects])
	require.NotNil(t, start, object)
	edited := maps.Clone(a)
	// Of two properties of one name, the first counts.
	edited[objects] = a[objects][:start[1]] + `<Property name="` + property + `" type="App::Property` + kind + `">` + value +
		`</Property>` + a[objects][start[1]:]
	return edited
}

func (a archive) open(t testing.TB) *freecad.Design {
	d, err := freecad.Read(t.Context(), a.packed(t))
	require.NoError(t, err)
	return d
}

func feature(t testing.TB, part *document.Part, name string) document.Feature {
	i := slices.IndexFunc(part.Features(), func(f document.Feature) bool { return f.Name == name })
	require.GreaterOrEqual(t, i, 0, name)
	return part.Features()[i]
}

func bodyNamed(t testing.TB, r *document.Result, name string) document.Body {
	i := slices.IndexFunc(r.Bodies(), func(b document.Body) bool { return b.Name == name })
	require.GreaterOrEqual(t, i, 0, name)
	return r.Bodies()[i]
}

func standIns(part *document.Part) (names []string) {
	for _, f := range part.Features() {
		if f.Definition.Kind() == "import" {
			names = append(names, f.Name)
		}
	}
	return names
}

// rebuilt returns a part as it is made after it has been saved and opened again.
func rebuilt(t testing.TB, part *document.Part) *document.Result {
	data, err := document.Encode(part)
	require.NoError(t, err)
	part, err = document.ReadPart(data)
	require.NoError(t, err)
	r, err := document.Regenerate(t.Context(), part, nil)
	require.NoError(t, err)
	require.NoError(t, r.Err())
	return r
}

// resized returns a part with another formula in a field of a feature.
func resized(t testing.TB, part *document.Part, name, field, formula string) *document.Part {
	edited, err := part.SetDimension(document.DimensionName(feature(t, part, name).ID, field), formula)
	require.NoError(t, err)
	return edited
}

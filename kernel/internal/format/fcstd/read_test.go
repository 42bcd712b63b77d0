package fcstd_test

import (
	"archive/zip"
	"bytes"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/margay-cad/margay/kernel/internal/format/fcstd"
)

const small = `<?xml version='1.0' encoding='utf-8'?>
<Document><Objects><Object type="Part::Box" name="A"/></Objects><ObjectData><Object name="A"><Properties>
<Property name="Label"><String value="Gehäuse"/></Property>
<Property name="L"><LinkSubList><Link obj="A" sub="$Gehäuse.Face1"/></LinkSubList></Property>
<Property name="T"><List file="Document.xml"/></Property>
</Properties></Object></ObjectData></Document>`

func packed(t testing.TB, markup []byte) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	f, err := w.CreateHeader(&zip.FileHeader{Name: "Document.xml"})
	require.NoError(t, err)
	_, err = f.Write(markup)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return data.Bytes()
}

func TestMarkupThatAnEditorHasSavedReadsTheSame(t *testing.T) {
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(small)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, markup := range map[string][]byte{
		"plain": []byte(small), "marked": []byte("\ufeff" + small), "UTF-16": wide,
		"Latin-1": bytes.ReplaceAll([]byte(small), []byte("ä"), []byte{0xe4}),
	} {
		d, err := fcstd.Read(packed(t, markup))
		require.NoError(t, err, name)
		box := d.Labelled("Gehäuse")
		require.NotNil(t, box, name)
		assert.Equal(t, []fcstd.Link{{Object: box, Part: "Face1"}}, box.Links("L"), name)
	}
}

// readsOrIsRefused asks for each property in every form.
func readsOrIsRefused(t *testing.T, data []byte) {
	d, err := fcstd.Read(data)
	if err != nil {
		return
	}
	for _, o := range d.Objects {
		assert.Same(t, o, d.Named(o.Name))
		o.Colours()
		o.Formulas()
		for _, p := range o.Properties {
			o.Links(p.Name)
			o.Blends(p.Name)
			o.Placement(p.Name)
			o.Placements(p.Name)
		}
	}
}

func FuzzMarkup(f *testing.F) {
	f.Add([]byte(small))
	f.Fuzz(func(t *testing.T, markup []byte) { readsOrIsRefused(t, packed(t, markup)) })
}

func FuzzArchive(f *testing.F) {
	f.Add(packed(f, []byte(small)))
	f.Fuzz(readsOrIsRefused)
}

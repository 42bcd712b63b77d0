package manifest

import (
	"bytes"
	"encoding/xml"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

var declaration = regexp.MustCompile(`(?i)^(\s*<\?xml[^>]*encoding\s*=\s*["'])([^"'>]*)`)

// toUTF8 reads XML as editors save it: with or without a byte order mark, in UTF-16, or in a declared code page.
// A file that is neither Unicode nor declares a code page was most likely saved by a Windows editor.
func toUTF8(data []byte) string {
	var saved encoding.Encoding = charmap.Windows1252
	switch declared := declaration.FindSubmatch(data); {
	case bytes.HasPrefix(data, []byte("<\x00")):
		saved = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00<")):
		saved = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		saved = unicode.UTF8
	case declared != nil && !bytes.HasPrefix(bytes.ToLower(declared[2]), []byte("utf")):
		if named, err := htmlindex.Get(string(declared[2])); err == nil {
			saved = named
		}
	}
	text, _, _ := transform.Bytes(unicode.BOMOverride(saved.NewDecoder()), data) // bad bytes are replaced, not refused
	return declaration.ReplaceAllString(string(text), "${1}UTF-8")
}

// NewDecoder reads XML in the encodings that a manifest may have. It serves the SVG icons that one names.
func NewDecoder(source io.Reader) *xml.Decoder {
	data, _ := io.ReadAll(source) // a short read shows as a document that is cut short
	return xml.NewDecoder(strings.NewReader(toUTF8(data)))
}

package svg

import (
	"bytes"
	"fmt"
	"regexp"
)

// maxExpansion bounds the bytes that entities may add to a file.
const maxExpansion = 64 << 20

var entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+("[^"]*"|'[^']*')`)

// entitiesOf returns those that a file's document type declares, in which Illustrator may keep all of its styles.
// They are plain text: none refers to another, or to a file.
func entitiesOf(doctype, file []byte) (map[string]string, error) {
	entities := map[string]string{}
	for _, match := range entityDeclaration.FindAllSubmatch(doctype, -1) {
		name, quoted := string(match[1]), match[2]
		if _, declared := entities[name]; !declared {
			entities[name] = string(quoted[1 : len(quoted)-1])
		}
	}
	added := 0
	for reference := range bytes.SplitSeq(file, []byte("&")) {
		name, _, _ := bytes.Cut(reference, []byte(";"))
		added += len(entities[string(name)])
		if added > maxExpansion {
			return nil, fmt.Errorf("its entities come to more than %d MB", maxExpansion>>20)
		}
	}
	return entities, nil
}

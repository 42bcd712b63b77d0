package app_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/margay-cad/margay/"

// mayImport lists, for each top-level folder, the others that it may import.
var mayImport = map[string][]string{
	"app":       {"workbench", "render", "kernel", "toolbar_manifest", "assets"},
	"workbench": {"kernel", "assets"},
	"render":    {"kernel", "shaders"},
}

// onlyIn lists the folders that may use each library of the window.
var onlyIn = map[string][]string{
	"github.com/AllenDang/cimgui-go": {"app"},
	"github.com/go-gl/glfw":          {"app"},
	"github.com/sqweek/dialog":       {"app"},
	"github.com/go-gl/gl/":           {"render"},
	"C":                              {"app", "render"},
}

func TestImportsRunOneWay(t *testing.T) {
	root, files := os.DirFS(".."), 0
	require.NoError(t, fs.WalkDir(root, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+path, nil, parser.ImportsOnly)
		require.NoError(t, err)
		files++
		folder, _, _ := strings.Cut(path, "/")
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if inside, ours := strings.CutPrefix(imported, module); ours {
				target, _, _ := strings.Cut(inside, "/")
				assert.True(t, target == folder || slices.Contains(mayImport[folder], target), "%s imports %s", path, imported)
			}
			for library, folders := range onlyIn {
				if strings.HasPrefix(imported, library) {
					assert.Contains(t, folders, folder, "%s imports %s", path, imported)
				}
			}
		}
		return nil
	}))
	assert.Greater(t, files, 100)
}

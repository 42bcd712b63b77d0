package program

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyAbandonedFoldersAreSweptAway(t *testing.T) {
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	t.Setenv("TMP", temporary)
	folder := func(age time.Duration, alive bool) string {
		f, err := NewFolder()
		require.NoError(t, err)
		t.Cleanup(f.Remove)
		made := time.Now().Add(-age)
		require.NoError(t, os.Chtimes(f.lock.Path(), made, made))
		if !alive {
			require.NoError(t, f.lock.Close())
		}
		return f.path
	}
	other := filepath.Join(temporary, folderPrefix+"notes")
	require.NoError(t, os.Mkdir(other, 0o700))
	working, starting, abandoned := folder(time.Hour, true), folder(0, false), folder(time.Hour, false)

	sweep()
	assert.NoDirExists(t, abandoned)
	for _, kept := range []string{working, starting, other} {
		assert.DirExists(t, kept)
	}
}
